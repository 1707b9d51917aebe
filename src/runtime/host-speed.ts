import { mkdirSync, readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { cacheFolder } from "../support/cache-folder.ts";
import { writeOutput } from "../support/output-file.ts";

/** Three such matrices fit the first-level cache, so the benchmark measures the processor and not the memory. */
const SIDE = 32;
const FLOPS = 2 * SIDE ** 3;
const BENCHMARK_MILLISECONDS = 60;

function multiply(a: Float64Array, b: Float64Array, product: Float64Array): void {
  for (let i = 0; i < SIDE; i++) {
    for (let j = 0; j < SIDE; j++) {
      let sum = 0;
      for (let k = 0; k < SIDE; k++) sum += a[i * SIDE + k] * b[k * SIDE + j];
      product[i * SIDE + j] = sum;
    }
  }
}

/** The fastest of many short runs: the others were still being compiled, or were disturbed. */
function benchmark(): number {
  const [a, b, product] = [1.5, 0.5, 0].map((value) => new Float64Array(SIDE * SIDE).fill(value));
  let best = Number.POSITIVE_INFINITY;
  for (const deadline = performance.now() + BENCHMARK_MILLISECONDS; performance.now() < deadline; ) {
    const start = performance.now();
    multiply(a, b, product);
    best = Math.min(best, performance.now() - start);
  }
  return Number((FLOPS / (best / 1000)).toPrecision(3));
}

/** The flops a second that one core of this machine does in plain JavaScript. Measured once, then cached. */
export function measuredHostSpeed(): number {
  const machine = `${os.hostname()}-${process.arch}-node${process.versions.node}`.replace(/[^\w.-]/g, "_");
  const file = path.join(cacheFolder(), `host-speed-${machine}.json`);
  try {
    const { flops } = JSON.parse(readFileSync(file, "utf8"));
    if (Number.isFinite(flops) && flops > 0) return flops;
  } catch {
    // A missing or damaged cache only means measuring again.
  }
  const flops = benchmark();
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    writeOutput(file, JSON.stringify({ flops }));
  } catch {
    // So does one that cannot be written.
  }
  return flops;
}
