// Reruns SMPI's published experiments, prints their figures and draws them as NAME.svg.
//   npx tsx benchmarks/experiments/run.ts [--out FOLDER] [NAME...]
import { mkdirSync } from "node:fs";
import path from "node:path";
import { Argument, Command } from "commander";
import { renderChart } from "../../src/plot/render.ts";
import { EXIT_BAD_INPUT, fileError } from "../../src/support/errors.ts";
import { formatTable } from "../../src/support/format.ts";
import { checkWritable, writeOutput } from "../../src/support/output-file.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { exitCodeOf, print } from "../../src/support/terminal.ts";
import { cgScaling } from "./cg-scaling.ts";
import { alltoall, scatter } from "./contention.ts";
import { dtFolding } from "./dt-folding.ts";
import { dtGraphs } from "./dt-graphs.ts";
import { epSampling } from "./ep-sampling.ts";
import type { Experiment } from "./experiment.ts";

const EXPERIMENTS: Readonly<Record<string, Experiment>> = {
  scatter,
  alltoall,
  "dt-graphs": dtGraphs,
  "ep-sampling": epSampling,
  "dt-folding": dtFolding,
  "cg-scaling": cgScaling,
};

/** Returns whether the experiment met its targets. */
function runExperiment(name: string, folder: string): boolean {
  const file = path.join(folder, `${name}.svg`);
  checkWritable(file);
  const { chart, table, targets = [] } = EXPERIMENTS[name]();
  writeOutput(file, renderChart(chart));
  print(`${chart.title} (${path.relative("", file)})\n${formatTable(table, "  ")}`);
  for (const { goal, measured, met } of targets) print(`  ${met ? "met" : "MISSED"}: ${goal}: ${measured}`);
  print("");
  return targets.every(({ met }) => met);
}

async function main(): Promise<number> {
  const command = new Command("run.ts")
    .addArgument(new Argument("[names...]", "the experiments to run; all by default").choices(Object.keys(EXPERIMENTS)))
    .option("--out <folder>", "where the figures go", packageFile("docs", "figures"))
    .exitOverride(({ exitCode }) => process.exit(exitCode && EXIT_BAD_INPUT))
    .parse();
  const { out } = command.opts<{ out: string }>();
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw fileError(error, out, "make the folder");
  }
  const names = command.args.length > 0 ? command.args : Object.keys(EXPERIMENTS);
  return names.map((name) => runExperiment(name, out)).every(Boolean) ? 0 : 1;
}

process.exitCode = await exitCodeOf("experiments", main);
