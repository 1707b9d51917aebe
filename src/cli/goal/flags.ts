import type { Command } from "commander";
import { parseCfg, type WrittenSetting } from "../../config/resolve.ts";
import { SETTINGS } from "../../config/table.ts";
import { PATTERN_NAMES } from "../../goal/patterns.ts";
import type { LogGopsParameters } from "../../models/loggops.ts";
import { MAX_RANKS } from "../../platform/limits.ts";
import { InputError } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import { parseQuantity } from "../../support/units.ts";
import { newCommand } from "../command.ts";

type Letter = keyof LogGopsParameters;

const PARAMETERS: readonly (readonly [letter: Letter, unit: string, help: string])[] = [
  ["L", "ns", "latency"],
  ["o", "ns", "cpu overhead of a message"],
  ["g", "ns", "gap between messages on a nic"],
  ["G", "ns", "gap of each byte"],
  ["O", "ns", "cpu overhead of each byte"],
  ["S", "bytes", "the largest eager message"],
];

interface Flags extends Partial<Record<Letter, string>> {
  readonly f?: string;
  readonly pattern?: string;
  readonly ranks?: string;
  readonly bytes?: string;
  readonly platform?: string;
  readonly hostfile?: string;
  readonly cfg?: WrittenSetting[];
  readonly json?: string;
  readonly report?: string;
}

export interface PatternRequest {
  readonly name: string;
  readonly ranks: number;
  readonly bytes: number;
}

/** What `smpi goal` is asked to do. */
export interface GoalRequest extends Pick<Flags, "platform" | "hostfile" | "json" | "report"> {
  /** A file, or a pattern. */
  readonly input: string | PatternRequest;
  /** From --cfg, and then from -L, -o and the like. */
  readonly settings: readonly WrittenSetting[];
}

function describeCommand(): Command {
  const command = newCommand("goal")
    .description("Simulate a GOAL schedule under LogGOPS, or on a platform.")
    .argument("[file]", "a schedule in GOAL's text form");
  for (const [letter, unit, help] of PARAMETERS) {
    command.option(`-${letter} <${unit}>`, `${help} (default: ${SETTINGS[`loggops/${letter}`].default})`);
  }
  const addSettings = (text: string, earlier: WrittenSetting[] = []): WrittenSetting[] => [
    ...earlier,
    ...parseCfg(text),
  ];
  return command
    .option("-f <file>", "the schedule, as LogGOPSim names it")
    .option("--pattern <name>", `generate the schedule: ${PATTERN_NAMES.join(", ")}`)
    .option("--ranks <count>", "the pattern's ranks")
    .option("--bytes <size>", "the size of each of its messages (default: 1)")
    .option("--platform <platform>", "run on this platform, under the fluid model")
    .option("--hostfile <file>", "place the ranks on the platform")
    .option("--cfg <name:value>", "a setting, as for smpirun", addSettings)
    .option("--json <file>", "write the result, with each rank's finish time in seconds")
    .option("--report <file>", "write the timeline, as a web page");
}

function patternOf(name: string, { ranks: rankText, bytes: byteText = "1" }: Flags): PatternRequest {
  if (rankText === undefined) throw new InputError("--pattern needs --ranks", { fix: "Add, say, --ranks 1024." });
  const ranks = Number(rankText);
  if (!Number.isInteger(ranks) || ranks < 1 || ranks > MAX_RANKS) {
    const fix = `Give a whole number from 1 to ${formatCount(MAX_RANKS)}.`;
    throw new InputError(`--ranks cannot be "${rankText}"`, { fix });
  }
  const bytes = parseQuantity(byteText, "size", "--bytes");
  if (Number.isSafeInteger(bytes) && bytes >= 0) return { name, ranks, bytes };
  throw new InputError(`--bytes cannot be "${byteText}"`, { fix: "Give a whole number of bytes, from 0 up." });
}

function inputOf(flags: Flags, files: readonly string[]): string | PatternRequest {
  const fix = "Write smpi goal FILE, or smpi goal --pattern NAME --ranks P --bytes S.";
  const inputs = files.length + (flags.pattern === undefined ? 0 : 1);
  if (inputs !== 1) throw new InputError(inputs === 0 ? "no schedule to simulate" : "more than one schedule", { fix });
  if (flags.pattern !== undefined) return patternOf(flags.pattern, flags);
  if (flags.ranks === undefined && flags.bytes === undefined) return files[0];
  throw new InputError("--ranks and --bytes are for a --pattern; a file has its own", { fix });
}

export function parseRequest(args: string[]): GoalRequest {
  const command = describeCommand().parse(args, { from: "user" });
  const flags = command.opts<Flags>();
  const { platform, hostfile, json, report, cfg = [] } = flags;
  if (hostfile !== undefined && platform === undefined) {
    throw new InputError("--hostfile needs --platform", { fix: "Under LogGOPS, all ranks are equally far apart." });
  }
  const parameters = PARAMETERS.flatMap(([letter]) => {
    const [name, text] = [`loggops/${letter}` as const, flags[letter]];
    // Parsed here, so that an error names the flag.
    return text === undefined ? [] : [{ name, value: String(SETTINGS[name].kind.parse(text, `-${letter}`)) }];
  });
  const input = inputOf(flags, flags.f === undefined ? command.args : [...command.args, flags.f]);
  return { input, settings: [...cfg, ...parameters], platform, hostfile, json, report };
}
