// How fast a program's own code runs when it is folded, against the same file in plain Node, and what a start costs.
// usage: npx tsx benchmarks/speed/folded-code.ts
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";

const RANKS = 16;
const REPEATS = 5;

const KERNELS: Record<string, string> = {
  "stencil on module arrays": `
    const n = 4096, a = new Float64Array(n).fill(1), b = new Float64Array(n);
    function kernel() { for (let t = 0; t < 1e4; t++) for (let i = 1; i < n - 1; i++) b[i] = Math.sqrt(a[i - 1] + a[i + 1]); return b[1]; }`,
  "small class instances": `
    class Vector { static zero = new Vector(0); constructor(x) { this.x = x; } add(other) { return new Vector(this.x + other.x); } }
    function kernel() { let sum = Vector.zero; for (let i = 0; i < 2e7; i++) sum = sum.add(new Vector(i & 1)); return sum.x; }`,
  closures: `
    function kernel() { let sum = 0; for (let i = 0; i < 3e7; i++) { const twice = (x) => x + i; sum += twice(1); } return sum; }`,
  "Math.random": `
    function kernel() { let hits = 0; for (let i = 0; i < 1e7; i++) if (Math.random() ** 2 + Math.random() ** 2 < 1) hits++; return hits; }`,
};

/** Processor time is the one clock that a rank sees as it really is. */
const TIMING =
  "const start = process.cpuUsage(); const result = kernel(); console.log(process.cpuUsage(start).user, result);";

const folder: string = mkdtempSync(path.join(os.tmpdir(), "smpi-folded-code-"));
const program: string = path.join(folder, "kernel.mjs");

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function repeat<T>(work: () => T): T[] {
  return Array.from({ length: REPEATS }, work);
}

function node(args: string[]): string {
  const env = { ...process.env, SMPI_CACHE_DIR: path.join(folder, "cache") };
  return execFileSync(process.execPath, args, { encoding: "utf8", env });
}

function folded(ranks: number): string[] {
  return [packageFile("bin", "smpirun.js"), "-quiet", "-np", String(ranks), "--cfg=smpi/host-speed:1Gf", program];
}

function kernelTimes(args: string[]): number[] {
  return node(args).trim().split("\n").map(Number.parseFloat);
}

function wallTime(args: string[]): number {
  const start = performance.now();
  node(args);
  return performance.now() - start;
}

function kernelRow([name, source]: [string, string]): string[] {
  writeFileSync(program, `${source}\n${TIMING}`);
  const plain = median(repeat(() => kernelTimes([program])).flat());
  return [name, (median(kernelTimes(folded(RANKS))) / plain).toFixed(2)];
}

function startRows(): string[][] {
  const empty = median(repeat(() => wallTime(["-e", "0"])));
  const cold = repeat(() => {
    writeFileSync(program, `console.log(${performance.now()});`);
    return wallTime(folded(4));
  });
  const warm = repeat(() => wallTime(folded(4)));
  return Object.entries({ cold, warm }).map(([name, times]) => [`${name} start`, (median(times) / empty).toFixed(2)]);
}

try {
  console.log(
    formatTable([["kernel", `median of ${RANKS} ranks / plain Node`], ...Object.entries(KERNELS).map(kernelRow)]),
  );
  console.log(formatTable([["4 ranks", "wall time / node -e 0"], ...startRows()]));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
