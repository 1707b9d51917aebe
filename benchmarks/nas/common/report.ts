import { world } from "smpi";
import type { Run } from "./command-line.ts";

const LABEL_WIDTH = 17;

export interface Outcome {
  readonly size: string | number;
  readonly iterations: number;
  readonly seconds: number;
  /** In millions, by the benchmark's own formula. */
  readonly operations: number;
  readonly operationType: string;
  /** The ranks that had work, if not all. */
  readonly activeRanks?: number;
  /** The computed values, by label. */
  readonly results: Readonly<Record<string, string | number>>;
  /** Whether they match the official ones; undefined if there are none. */
  readonly verified: boolean | undefined;
}

/** False for NaN. */
export function isClose(value: number, official: number, tolerance: number): boolean {
  return Math.abs(value - official) <= tolerance * Math.abs(official);
}

/** Why the computed values mean nothing, if they do not. */
function shortcutsOf({ fold, sampleRatio }: Run): string {
  const shortcuts = [fold && "memory was folded", sampleRatio !== undefined && "computation was sampled"];
  return shortcuts.filter(Boolean).join(" and ");
}

function printFields(fields: Outcome["results"]): void {
  for (const [label, value] of Object.entries(fields)) console.log(`${label.padStart(LABEL_WIDTH)} = ${value}`);
}

function verdictOf(verified: boolean | undefined, shortcuts: string): string {
  if (shortcuts) return `NOT PERFORMED (nothing was verified: ${shortcuts})`;
  if (verified === undefined) return "NOT PERFORMED (this class has no official value)";
  return verified ? "SUCCESSFUL" : "UNSUCCESSFUL";
}

/** Prints NPB's report on rank 0. Wrong results make the job fail. */
export function report(run: Run, outcome: Outcome): void {
  if (world.rank !== 0) return;
  const { seconds, verified, activeRanks = world.size } = outcome;
  const shortcuts = shortcutsOf(run);
  const rate = seconds > 0 ? outcome.operations / seconds : 0;
  console.log(` NAS Parallel Benchmarks 3.4 -- ${run.name} Benchmark\n`);
  if (!shortcuts) {
    printFields(outcome.results);
    console.log();
  }
  console.log(` ${run.name} Benchmark Completed.`);
  printFields({
    Class: run.className,
    ...(run.graph && { Graph: run.graph }),
    Size: outcome.size,
    Iterations: outcome.iterations,
    "Time in seconds": seconds.toFixed(6),
    "Total processes": world.size,
    "Active processes": activeRanks,
    "Mop/s total": rate.toFixed(2),
    "Mop/s/process": (rate / activeRanks).toFixed(2),
    "Operation type": outcome.operationType,
    Verification: verdictOf(verified, shortcuts),
  });
  if (!shortcuts && verified === false) process.exitCode = 1;
}
