// What the benchmarks share: running a command as a user would, for its wall time and peak memory.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageFile } from "../src/support/package-files.ts";

export interface Measurement {
  readonly output: string;
  readonly diagnostics: string;
  readonly wallSeconds: number;
  /** Resident memory; NaN for a command that is not ours. */
  readonly peakBytes: number;
}

export type Word = string | number;

const PEAK_MEMORY_DESCRIPTOR = 3;

export const UNTIMED: readonly string[] = ["--cfg=smpi/simulate-computation:no", "--cfg=smpi/wtime:0"];

export function measure(command: string, words: readonly Word[], cwd?: string): Measurement {
  const start = performance.now();
  const run = spawnSync(command, words.map(String), {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const wallSeconds = (performance.now() - start) / 1000;
  if (run.status !== 0)
    throw new Error(`${command} ${words.join(" ")} failed:\n${run.error ?? run.stdout + run.stderr}`);
  return {
    output: run.stdout,
    diagnostics: run.stderr,
    wallSeconds,
    peakBytes: Number.parseFloat(run.output[PEAK_MEMORY_DESCRIPTOR] ?? ""),
  };
}

export function measureOurs(command: "smpi" | "smpirun", words: readonly Word[], cwd?: string): Measurement {
  const probe = packageFile("benchmarks", "peak-memory.cjs");
  return measure(process.execPath, ["--require", probe, packageFile("bin", `${command}.js`), ...words], cwd);
}

/** The fastest of some runs: the first fills the caches, and a busy machine only ever adds time. */
export function fastest(runs: number, run: () => Measurement): Measurement {
  return Array.from({ length: runs }, run).reduce((best, next) => (next.wallSeconds < best.wallSeconds ? next : best));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A folder holding `files`, removed when the benchmark ends. */
export function scratchFolder(files: Readonly<Record<string, string>> = {}): string {
  const folder = mkdtempSync(path.join(os.tmpdir(), "smpi-benchmark-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}
