import { type Command, Option } from "commander";
import { newCommand } from "../cli/command.ts";
import { InputError, type Notify } from "../support/errors.ts";
import { parseQuantity } from "../support/units.ts";
import { type Axes, MOST_RUNS, normalizeFile, parseRankCounts, settingAxes, splitValues } from "./plan/axes.ts";
import { joinWords, splitWords } from "./plan/words.ts";
import type { Request } from "./request.ts";
import { ARGUMENTS } from "./scenario.ts";

const MOST_JOBS = 1024;
/** Node's timers reach no further. */
const LONGEST_TIMEOUT_SECONDS = 24 * 86400;
const CFG = "--cfg=";
const EXAMPLE = "smpi sweep -np 2..64x2 --cfg=smpi/bcast:binomial_tree,flattree app.ts";

type ListFlag = "np" | "platform" | "hostfile" | "bandwidth" | "latency" | "cfg" | "args" | "sample";
type Flags = Partial<
  Record<ListFlag, string[]> &
    Record<"repeat" | "output" | "svg" | "logs" | "jobs" | "timeout", string> &
    Record<"retryFailed" | "restart" | "dryRun" | "quiet", boolean>
>;

function list(flags: string, help: string): Option {
  return new Option(flags, help).argParser((item: string, items: string[] = []) => [...items, item]);
}

function describeCommand(): Command {
  return newCommand("sweep")
    .description(`Simulates a program once for every combination of the values given:\n  ${EXAMPLE}`)
    .argument("<program>", "the program, as for smpirun")
    .argument("[arguments...]", "passed to every run")
    .addOption(list("-n, --np <COUNTS>", "rank counts: 1,2,4 or 1..8 or 8..64+8 or 1..1024x2"))
    .addOption(list("-p, --platform <FILES>", "platforms, with commas between; by default a flat cluster"))
    .addOption(list("--hostfile <FILES>", "hostfiles"))
    .addOption(list("--bandwidth <RATES>", "of the default cluster's links, such as 1Gbps,10Gbps"))
    .addOption(list("--latency <TIMES>", "of the default cluster's links, such as 1us,50us"))
    .addOption(list("--cfg <NAME:VALUES>", "a setting and its values: network/model:SMPI,CM02"))
    .addOption(list("-a, --args <WORDS>", "one set of arguments for the program, in quotes; repeat it for more sets"))
    .addOption(list("--sample <PLACE>", "as for smpirun, in every run"))
    .option("-r, --repeat <N>", "make each run N times")
    .option("-o, --output <FILE>", "the CSV to write, or to resume; by default sweep.csv")
    .option("--svg <FILE>", "the chart; by default beside the CSV")
    .option("--logs <FOLDER>", "keep what each run prints")
    .option("-j, --jobs <N>", "runs at once; by default one a core, or under mpirun one a rank")
    .option("--timeout <TIME>", "fail a run after this much wall time, such as 90s or 2h")
    .option("--retry-failed", "make the failed runs again")
    .option("--restart", "drop the CSV's rows, and start over")
    .option("--dry-run", "check everything and list the runs still to make, but make none")
    .option("-q, --quiet", "no progress or notices")
    .addHelpText(
      "after",
      "\nOptions may have one dash, and lists may be repeated. Under mpirun, ranks share the runs.",
    );
}

/**
 * Gives one-dash flags their second dash, and ends the flags with `--`. What follows the program's name is the
 * program's, as with smpirun, unless that name comes first.
 */
function normalized(args: readonly string[], { options }: Command, notify: Notify): string[] {
  const [flags, program, rest]: string[][] = [[], [], [...args]];
  const flagsMayFollow = !args[0]?.startsWith("-");
  for (let word = rest.shift(); word !== undefined && word !== "--"; word = rest.shift()) {
    const flag = word.replace(/^-(?=[a-z]{2})/, "--");
    const option = options.find(({ long, short }) => [long, short].includes(flag.split("=", 1)[0]));
    const isFlag = word.startsWith(CFG) || (word.startsWith("-") && (program.length === 0 || flagsMayFollow));
    if (!isFlag) {
      if (option) notify(`warning: ${word} follows the program's name, so the program gets it`);
      program.push(word);
    } else if (option?.required && !flag.includes("=")) {
      if (rest.length === 0) throw new InputError(`${word} needs a value`, { fix: `Write ${option.flags}.` });
      flags.push(flag, ...rest.splice(0, 1));
    } else flags.push(option ? flag.replace(/^-\w=/, `${option.long}=`) : flag);
  }
  return [...flags, "--", ...program, ...rest];
}

function count(flag: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} cannot be "${text}"`, { fix: `Give a whole number from 1 to ${most}.` });
}

function timeLimit(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const seconds = parseQuantity(text, "time", "--timeout");
  if (seconds > 0 && seconds <= LONGEST_TIMEOUT_SECONDS) return seconds;
  throw new InputError(`--timeout cannot be "${text}"`, { fix: "Give a time above 0, and of at most 24 days." });
}

function axesOf(flags: Flags, common: readonly string[], notify: Notify): Axes {
  if (flags.platform && (flags.bandwidth || flags.latency)) {
    throw new InputError("--bandwidth and --latency shape the default cluster", { fix: "Drop them, or --platform." });
  }
  const axes = new Map<string, string[]>();
  for (const name of ["platform", "hostfile", "bandwidth", "latency"] as const) {
    const values = flags[name]?.flatMap((text) => splitValues(text, `--${name}`));
    if (values?.includes("")) throw new InputError(`--${name} needs a value`);
    if (values) axes.set(name, name === "platform" || name === "hostfile" ? values.map(normalizeFile) : values);
  }
  if (flags.sample) axes.set("sample", [joinWords(flags.sample)]);
  for (const [name, values] of settingAxes(flags.cfg ?? [], notify)) axes.set(name, values);
  const argumentSets = (flags.args ?? [""]).map((text) => joinWords([...common, ...splitWords(text)]));
  axes.set(ARGUMENTS, argumentSets);
  return new Map([...axes].map(([name, values]) => [name, [...new Set(values)]]));
}

export function parseRequest(args: readonly string[], notify: Notify): Request {
  const command = describeCommand();
  const flags = command.parse(normalized(args, command, notify), { from: "user" }).opts<Flags>();
  const [program, ...common] = command.args;
  if (!flags.np) throw new InputError("how many ranks?", { fix: `Give -np, as in: ${EXAMPLE}` });
  const { output: csv = "sweep.csv", retryFailed = false, restart = false, dryRun = false, quiet = false } = flags;
  return {
    program,
    rankCounts: parseRankCounts(flags.np),
    axes: axesOf(flags, common, notify),
    repeats: count("--repeat", flags.repeat, MOST_RUNS) ?? 1,
    csv,
    svg: flags.svg ?? `${csv.replace(/\.csv$/i, "")}.svg`,
    logs: flags.logs,
    jobs: count("--jobs", flags.jobs, MOST_JOBS),
    timeout: timeLimit(flags.timeout),
    retryFailed,
    restart,
    dryRun,
    quiet,
  };
}
