import os from "node:os";
import { CacheEntry } from "../support/cache.ts";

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
  const entry = new CacheEntry("host-speed", os.hostname());
  const known = Number(entry.read()?.toString());
  if (known > 0) return known;
  const flops = benchmark();
  entry.write(Buffer.from(String(flops)));
  return flops;
}
