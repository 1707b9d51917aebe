import { InvalidArgumentError, Option } from "commander";
import { BUFFERINGS, type Buffering, DEFAULT_DEPTH, DEFAULT_POLLS } from "../../check/device/rules.ts";
import { formatSchedule, parseSchedule, type Schedule } from "../../check/search/schedule.ts";
import { parseCfg, type WrittenSetting } from "../../config/resolve.ts";
import { InputError } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import { parseQuantity } from "../../support/units.ts";
import { newCommand } from "../command.ts";

/** The command line of `smpi check`, read and validated. */
export interface CheckRequest {
  readonly file: string;
  readonly args: readonly string[];
  readonly size: number;
  readonly buffering: Buffering | "all";
  readonly maxDepth?: number;
  readonly maxExecutions?: number;
  readonly maxPolls: number;
  /** In seconds. */
  readonly timeout?: number;
  readonly replay?: Schedule;
  readonly settings: readonly WrittenSetting[];
}

interface Flags
  extends Pick<CheckRequest, "buffering" | "maxDepth" | "maxExecutions" | "maxPolls" | "timeout" | "replay"> {
  readonly np?: number;
  readonly cfg?: WrittenSetting[];
}

/** Every operation carries a vector clock of this length. */
const MOST_RANKS = 1024;
const OWN_FLAG: RegExp = /^--(?:buffering|max-depth|max-executions|max-polls|timeout|replay)(=|$)/;

function count(text: string): number {
  if (/^\d+(e\d+)?$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 1.");
}

function seconds(text: string): number {
  const value = /^[\d.]+$/.test(text) ? Number(text) : parseQuantity(text, "time", "--timeout");
  if (value > 0) return value;
  throw new InvalidArgumentError("It must be a time above 0, such as 30 or 5m.");
}

function ranksOf(np: number | undefined, replay: Schedule | undefined): number {
  const size = np ?? replay?.size;
  if (size === undefined)
    throw new InputError("the number of ranks is missing", { fix: "Write: smpi check -np 4 app.ts" });
  if (replay && replay.size !== size) {
    throw new InputError(`the schedule is for ${replay.size} ranks, but -np asks for ${size}`, {
      fix: "Leave out -np.",
    });
  }
  if (size >= 1 && size <= MOST_RANKS) return size;
  throw new InputError(`the checker takes 1 to ${formatCount(MOST_RANKS)} ranks, not ${size}`, {
    fix: "Most bugs show with 3 or 4.",
  });
}

/** The flags that only this command has may also follow the program, up to a `--`. */
function flagsFirst(words: readonly string[]): string[] {
  const [flags, rest]: string[][] = [[], []];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...flags, ...rest, ...words.slice(i)];
    const [own, joined] = OWN_FLAG.exec(words[i]) ?? [];
    if (own === undefined) rest.push(words[i]);
    else flags.push(words[i], ...(joined ? [] : [words[++i] ?? ""]));
  }
  return [...flags, ...rest];
}

export function readRequest(words: readonly string[]): CheckRequest {
  const bufferings = new Option("--buffering <mode>", "whether standard sends and collectives wait for the other side");
  const command = newCommand("check")
    .description("Run a program in every message order that MPI allows, and report the first that fails.")
    .usage("-np <ranks> [options] <program> [arguments...]")
    .argument("<program>", "a TypeScript or JavaScript file")
    .argument("[arguments...]", "passed to the program")
    .option("-n, --np <ranks>", "the number of ranks; also -np", count)
    .addOption(bufferings.choices([...BUFFERINGS, "all"]).default("all"))
    .option("--max-depth <calls>", `cut an execution after so many blocking calls (default: ${DEFAULT_DEPTH})`, count)
    .option("--max-executions <count>", "stop after so many executions", count)
    .option("--max-polls <count>", "failures of a poll that could succeed, between other calls", count, DEFAULT_POLLS)
    .option("--timeout <seconds>", "stop after so much real time", seconds)
    .option("--replay <schedule>", "run one reported execution again, with the program's output", parseSchedule)
    .option("--cfg <name:value>", "a setting: a collective algorithm, smpi/seed, smpi/shared-modules", addSettings)
    .addHelpText("after", "\nExit codes: 0 complete and no bug, 1 a bug, 2 bad usage or input, 3 cut short by a bound.")
    .passThroughOptions();
  // Commander would read -np as -n p. The program's own arguments are taken from the words as they were.
  const ordered = flagsFirst(words);
  command.parse(
    ordered.map((word) => word.replace(/^-np(?==|$)/, "--np")),
    { from: "user" },
  );
  const { np, cfg: settings = [], ...flags } = command.opts<Flags>();
  const [file, ...args] = ordered.slice(ordered.length - command.args.length);
  if (args[0] === "--") args.shift();
  return { ...flags, file, args, size: ranksOf(np, flags.replay), settings };
}

function addSettings(text: string, earlier: WrittenSetting[] = []): WrittenSetting[] {
  return [...earlier, ...parseCfg(text)];
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that runs this schedule under the same conditions. */
export function replayCommand(
  { file, args, size, maxDepth, maxPolls, settings }: CheckRequest,
  schedule: Schedule,
): string {
  const words = [
    ...["-np", String(size), "--replay", formatSchedule(schedule)],
    ...(maxDepth !== undefined && maxDepth > DEFAULT_DEPTH ? ["--max-depth", String(maxDepth)] : []),
    ...(maxPolls === DEFAULT_POLLS ? [] : ["--max-polls", String(maxPolls)]),
    ...settings.map(({ name, value }) => `--cfg=${name}:${value}`),
    file,
    ...(args.some((arg) => arg.startsWith("--")) ? ["--", ...args] : args),
  ];
  return `smpi check ${words.map(quoted).join(" ")}`;
}
