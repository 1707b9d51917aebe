import { type Command, InvalidArgumentError, Option } from "commander";
import { type CalibrateOptions, calibrate, checkOutput } from "../../../calibration/calibrate.ts";
import { MOST_SEGMENTS } from "../../../calibration/fit/fit.ts";
import { SEARCHES } from "../../../calibration/fit/segments.ts";
import { DEFAULT_HOSTS, DEFAULT_SPEED } from "../../../calibration/platform/new-platform.ts";
import { timeUnit } from "../../../calibration/read/unit-names.ts";
import { calibrationAsJson, describeCalibration } from "../../../calibration/report.ts";
import { InputError } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import { writeOutput } from "../../support/output-file.ts";
import { notifier, print, say } from "../../support/terminal.ts";
import { parseQuantity } from "../../support/units.ts";
import { newCommand } from "../command.ts";

type Flags = Omit<CalibrateOptions, "existing" | "notify"> & {
  readonly platform?: string;
  readonly between?: [string, string];
  readonly json?: true | string;
};

const MOST_HOSTS = 10_000_000;
const USAGE_FIX = "See smpi calibrate --help.";

function refuse(expectation: string): never {
  throw new InvalidArgumentError(`Expected ${expectation}.`);
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text: string): number =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : refuse(`a whole number from ${least} to ${formatCount(most)}`);
}

function pair(text: string): string[] {
  const names = text.split(",").map((name) => name.trim());
  return names.length === 2 && !names.includes("") && names[0] !== names[1]
    ? names
    : refuse("two different names with a comma between");
}

function speed(text: string): number {
  const flops = parseQuantity(text, "speed", "--speed");
  return flops > 0 ? flops : refuse("a speed above zero");
}

function command(): Command {
  const forNewCluster = (flags: string, help: string, parse: (text: string) => number): Option =>
    new Option(flags, help).argParser(parse).conflicts("platform");
  return newCommand("calibrate")
    .description("Fit the piece-wise linear model to ping-pong times, and write a platform that reproduces them.")
    .argument("[file...]", "output of SKaMPI, osu_latency, IMB or NetPIPE, or a table of sizes and times")
    .usage("[options] <file...>")
    .option("-o, --output <file>", "write the platform here")
    .option("--plot <file>", "draw data, fit and residuals as SVG")
    .option("--json [file.json]", "print the result as JSON, or write it to a file")
    .optionsGroup("Reading:")
    .option(
      "--unit <unit>",
      "s, ms, us or ns, where a file does not say",
      (text) => timeUnit(text) ?? refuse("s, ms, us or ns"),
    )
    .option("--round-trip", "the times are round trips, where a file does not say")
    .option("--columns <size,time>", "a table's columns, by name or by number from 1", pair)
    .option("--block <name>", "the result block to read, where a file has several")
    .optionsGroup("Fitting:")
    .option("--segments <n>", "the number of segments (default: chosen from the data)", wholeNumber(1, MOST_SEGMENTS))
    .addOption(new Option("--objective <name>", "what places the breakpoints").choices(Object.keys(SEARCHES)))
    .optionsGroup("Platform:")
    .addOption(
      forNewCluster("--hosts <n>", `the new cluster's hosts (default: ${DEFAULT_HOSTS})`, wholeNumber(2, MOST_HOSTS)),
    )
    .addOption(forNewCluster("--speed <flops>", `each host's speed (default: ${DEFAULT_SPEED / 1e9}Gf)`, speed))
    .option("--platform <file>", "calibrate this platform instead; in place, unless -o is given")
    .option("--between <a,b>", "the two hosts of --platform that were measured", pair);
}

export async function run(args: string[]): Promise<number> {
  const parsed = command().parse(args, { from: "user" });
  const { platform, between, json, ...options } = parsed.opts<Flags>();
  // In `--json griffon.skampi` the word is a measurement file, and must not be overwritten.
  const jsonFile = typeof json === "string" && /\.json$/i.test(json) ? json : undefined;
  const files = typeof json === "string" && jsonFile === undefined ? [...parsed.args, json] : parsed.args;
  if (files.length === 0) throw new InputError("a measurement file is needed", { fix: USAGE_FIX });
  if ((platform === undefined) !== (between === undefined)) {
    throw new InputError("--platform FILE and --between A,B go together", { fix: USAGE_FIX });
  }
  const existing = platform !== undefined && between ? { file: platform, between } : undefined;
  const output = options.output ?? platform;
  checkOutput(jsonFile, [...files, output, platform, options.plot]);

  const calibration = await calibrate(files, { ...options, output, existing, notify: notifier("smpi calibrate") });
  const asJson = JSON.stringify(calibrationAsJson(calibration), null, 2);
  if (jsonFile !== undefined) writeOutput(jsonFile, `${asJson}\n`);
  print(json !== undefined && jsonFile === undefined ? asJson : describeCalibration(calibration));
  if (output !== undefined) say(`\nWrote ${output}. Use it with: smpirun -np 2 -platform ${output} app.ts`);
  else if (json === undefined) say("\nAdd -o cluster.xml to write a platform with these times.");
  return 0;
}
