// How fast a program's own code runs when it is folded, against the same file in plain Node, and what a start costs.
// usage: npx tsx benchmarks/speed/folded-code.ts
import { writeFileSync } from "node:fs";
import path from "node:path";
import { formatTable } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { measure, median, scratchFolder } from "../measure.ts";

const RANKS = 16;
const REPEATS = 9;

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

const program: string = path.join(scratchFolder(), "kernel.mjs");

function repeat<T>(work: () => T): T[] {
  return Array.from({ length: REPEATS }, work);
}

function folded(ranks: number): string[] {
  return [packageFile("bin", "smpirun.js"), "-quiet", "-np", String(ranks), "--cfg=smpi/host-speed:1Gf", program];
}

function kernelTimes(args: string[]): number[] {
  return measure(process.execPath, args).output.trim().split("\n").map(Number.parseFloat);
}

function wallTime(args: string[]): number {
  return measure(process.execPath, args).wallSeconds;
}

function kernelRow([name, source]: [string, string]): string[] {
  writeFileSync(program, `${source}\n${TIMING}`);
  const plain = median(repeat(() => kernelTimes([program])).flat());
  return [name, (median(kernelTimes(folded(RANKS))) / plain).toFixed(2)];
}

function startRows(): string[][] {
  const empty = median(repeat(() => wallTime(["-e", "0"])));
  const cold = repeat(() => {
    writeFileSync(program, `import { world } from "smpi"; console.log("hello", world.rank, ${performance.now()});`);
    return wallTime(folded(4));
  });
  const warm = repeat(() => wallTime(folded(4)));
  return Object.entries({ cold, warm }).map(([name, times]) => [`${name} start`, (median(times) / empty).toFixed(2)]);
}

console.log(
  formatTable([["kernel", `median of ${RANKS} ranks / plain Node`], ...Object.entries(KERNELS).map(kernelRow)]),
);
console.log(formatTable([["4 ranks", "wall time / node -e 0"], ...startRows()]));
