import { InputError } from "../support/errors.ts";
import { formatTable } from "../support/format.ts";
import { packageVersion } from "../support/package-files.ts";
import { didYouMean } from "../support/suggest.ts";
import { exitCodeOf, print } from "../support/terminal.ts";
import { HelpShown } from "./command.ts";

interface Subcommand {
  readonly summary: string;
  /** `run` takes the arguments after the command's name, and gives the exit code. */
  load(): Promise<{ run(args: string[]): Promise<number> }>;
}

const SUBCOMMANDS: ReadonlyMap<string, Subcommand> = new Map<string, Subcommand>([
  ["platform", { summary: "validate, describe or draw a platform", load: () => import("./commands/platform.ts") }],
  ["calibrate", { summary: "fit a platform to ping-pong times", load: () => import("./commands/calibrate.ts") }],
  ["transform", { summary: "print a program as it is folded", load: () => import("./commands/transform.ts") }],
  ["check", { summary: "explore every message order of a program", load: () => import("./commands/check.ts") }],
  ["native", { summary: "run a program on real MPI, under mpirun", load: () => import("./commands/native.ts") }],
  ["sweep", { summary: "simulate a program over many scenarios", load: () => import("./commands/sweep.ts") }],
  ["goal", { summary: "simulate a GOAL schedule under LogGOPS", load: () => import("./commands/goal.ts") }],
]);

function usage(): string {
  const rows = [...SUBCOMMANDS].map(([name, { summary }]) => [name, summary]);
  return [
    "Usage: smpi COMMAND [ARGUMENTS]",
    formatTable(rows, "  "),
    "smpi COMMAND --help describes a command. To simulate a program, use smpirun.",
  ].join("\n\n");
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new InputError("a command is needed", { fix: usage() });
  if (name === "help" && args.length > 0) return dispatch([args[0], "--help"]);
  if (/^(help|-h|--?help)$/.test(name)) print(usage());
  else if (/^(-V|--?version)$/.test(name)) print(`smpi ${packageVersion()}`);
  else return runSubcommand(name, args);
  return 0;
}

async function runSubcommand(name: string, args: string[]): Promise<number> {
  const subcommand = SUBCOMMANDS.get(name);
  if (!subcommand) {
    throw new InputError(`unknown command "${name}"`, { fix: didYouMean(name, SUBCOMMANDS.keys()) ?? usage() });
  }
  try {
    return await (await subcommand.load()).run(args);
  } catch (error) {
    if (error instanceof HelpShown) return 0;
    throw error;
  }
}

export async function main(args: string[]): Promise<void> {
  process.exitCode = await exitCodeOf(SUBCOMMANDS.has(args[0]) ? `smpi ${args[0]}` : "smpi", () => dispatch(args));
}
