import type { Command } from "commander";
import { parseCfg } from "../../config/resolve.ts";
import { Refusal } from "../../native/prepare.ts";
import { type NativeOptions, runProgram } from "../../native/run-program.ts";
import { openSession } from "../../native/session.ts";
import { EXIT_BAD_INPUT, InputError } from "../../support/errors.ts";
import { notifier, writeFully } from "../../support/terminal.ts";
import { newCommand } from "../command.ts";

const CFG = "--cfg=";
const EXAMPLE = "mpirun -np 4 smpi native app.ts";

interface Flags {
  readonly cfg?: string[];
  readonly tagOutput?: boolean;
  readonly traceTi?: boolean;
  readonly traceFile?: string;
}

function describeCommand(): Command {
  return newCommand("native")
    .description(`Runs a program as real processes on the installed MPI library:\n  ${EXAMPLE}`)
    .argument("<program>", "the program, as for smpirun")
    .argument("[arguments...]", "passed to it")
    .option(
      "--cfg <NAME:VALUE>",
      "change a setting, such as a collective's algorithm",
      (item, items: string[] = []) => [...items, item],
    )
    .option("--tag-output", "put the rank before each line that the program prints")
    .option("--trace-ti", "write a time-independent trace, for smpirun -replay")
    .option("--trace-file <FILE>", "where it goes; by default smpi_simgrid.txt")
    .addHelpText("after", "\nOptions may also have one dash. SMPI_LIBMPI names the library, in place of the search.")
    .passThroughOptions();
}

/** As with smpirun, a flag may have one dash, and `--cfg=` may follow the program's name. */
function normalized(args: readonly string[]): string[] {
  const words = [...args.filter((word) => word.startsWith(CFG)), ...args.filter((word) => !word.startsWith(CFG))];
  for (let i = 0; words[i]?.startsWith("-") && words[i] !== "--"; i++) {
    if (/^--?np?(=|$)/.test(words[i]))
      throw new InputError(`${words[i]} belongs to mpirun`, { fix: `Write: ${EXAMPLE}` });
    words[i] = words[i].replace(/^-(?=[a-z]{2})/, "--");
    if (words[i] === "--cfg" || words[i] === "--trace-file") i++;
  }
  return words;
}

function readOptions(words: readonly string[]): NativeOptions {
  const command = describeCommand().parse(normalized(words), { from: "user" });
  const { cfg = [], tagOutput = false, traceTi = false, traceFile } = command.opts<Flags>();
  const [file, ...args] = command.args;
  if (traceFile !== undefined && /\.[cm]?[jt]s$/.test(traceFile)) {
    throw new InputError("the trace would overwrite a program", { file: traceFile, fix: "Give it another name." });
  }
  return {
    file,
    args,
    settings: cfg.flatMap(parseCfg),
    tagOutput,
    traceFile: traceFile ?? (traceTi ? "smpi_simgrid.txt" : undefined),
    write: (stream, content) => writeFully(stream === "stdout" ? 1 : 2, content),
    tell: notifier("smpi native"),
  };
}

export async function run(words: string[]): Promise<number> {
  const options = readOptions(words);
  const session = await openSession();
  try {
    await runProgram(session, options);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Said before closing, since a launcher ends the job as soon as one process has failed.
    if (session.world.rank === 0) options.tell(error.message);
    await session.close();
    return process.exit(EXIT_BAD_INPUT);
  }
  // A program that called process.exit may have left something open.
  return process.exit(0);
}
