import { Random, SEED } from "../common/random.ts";
import type { Box } from "./layout.ts";

const DIFFUSIVITY = 1e-6;
const CHECKSUM_POINTS = 1024;

/** The random initial field, in a box that has x whole. */
export function generate(field: Float64Array, { first, count }: Box, [nx, ny]: readonly number[]): void {
  const plane = 2 * nx * count[1];
  for (let z = 0; z < count[2]; z++) {
    new Random(SEED, 2 * nx * (first[1] + ny * (first[2] + z))).fill(field.subarray(z * plane, (z + 1) * plane));
  }
}

/** The factor by which each frequency fades in one time step. */
export function computeDecay(decay: Float64Array, { first, count }: Box, size: readonly number[]): void {
  const [xSquares, ySquares, zSquares] = size.map((n, axis) =>
    Float64Array.from({ length: count[axis] }, (_, i) => Math.min(first[axis] + i, n - first[axis] - i) ** 2),
  );
  const rate = -4 * Math.PI ** 2 * DIFFUSIVITY;
  let i = 0;
  for (const z of zSquares) {
    for (const y of ySquares) {
      for (let x = 0; x < xSquares.length; x++) decay[i++] = Math.exp(rate * (xSquares[x] + y + z));
    }
  }
}

export function evolve(spectrum: Float64Array, decay: Float64Array): void {
  for (let i = 0; i < decay.length; i++) {
    spectrum[2 * i] *= decay[i];
    spectrum[2 * i + 1] *= decay[i];
  }
}

/** This rank's terms of the checksum, from a box that has x whole. */
export function partialChecksum(
  field: Float64Array,
  { first, count }: Box,
  [nx, ny, nz]: readonly number[],
): Float64Array {
  const sum = new Float64Array(2);
  for (let j = 1; j <= CHECKSUM_POINTS; j++) {
    const y = ((3 * j) % ny) - first[1];
    const z = ((5 * j) % nz) - first[2];
    if (y < 0 || y >= count[1] || z < 0 || z >= count[2]) continue;
    const i = 2 * ((j % nx) + nx * (y + count[1] * z));
    sum[0] += field[i];
    sum[1] += field[i + 1];
  }
  return sum.map((part) => part / (nx * ny * nz));
}
