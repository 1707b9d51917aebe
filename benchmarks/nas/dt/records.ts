// What the nodes compute. The official checksums depend on every oddity here, down to the order of the additions.
import { powerMod, SEED } from "../common/random.ts";
import type { Problem } from "./classes.ts";

/** Reals in a record. */
export const RECORD = 4;

/** How many reals a source emits. */
export function sourceLength({ samples, deviation }: Problem, node: number): number {
  const range = 2 * deviation;
  const a = 83 * Math.floor(2 ** 46 / (SEED * (2 * node + 1)));
  // NPB squares `a` in a 32-bit integer, where it overflows.
  const base = Math.abs(Math.imul(a, a)) % range;
  return RECORD * (samples - deviation + ((a * powerMod(base, node, range)) % range));
}

/** Each field of the records runs through the powers of a number, modulo a prime. */
export function generate(data: Float64Array, node: number): void {
  const exponent = (data.length * (node + 1)) % 3141592;
  let a = powerMod(2, exponent, 421);
  let b = powerMod(2, exponent, 419);
  let c = powerMod(2, exponent, 1427);
  let d = powerMod(5, exponent, 3527);
  for (let i = 0; i < data.length; i += RECORD) {
    data[i] = a = (2 * a) % 421;
    data[i + 1] = b = (2 * b) % 419;
    data[i + 2] = c = (2 * c) % 1427;
    data[i + 3] = d = (5 * d) % 3527;
  }
}

/** Lengthens the data in place: averages neighbours, pads with zeros, and keeps the last element last. */
export function stretch(data: Float64Array, length: number, newLength: number): void {
  if (newLength === length) return;
  data[newLength - 1] = data[length - 1];
  data.fill(0, length - 1, newLength - 1);
  for (let i = 1; i < length - 1; i++) data[i] = (data[i] + data[i + 1]) / 2;
}

/** The squared distance between the records that start at `i`. */
function distance(a: Float64Array, b: Float64Array, i: number): number {
  const d0 = a[i] - b[i];
  const d1 = a[i + 1] - b[i + 1];
  const d2 = a[i + 2] - b[i + 2];
  const d3 = a[i + 3] - b[i + 3];
  return d0 * d0 + d1 * d1 + d2 * d2 + d3 * d3;
}

/** Replaces each inner record by the weighted input record, here or next door, where the two arrays agree best. */
export function merge(merged: Float64Array, input: Float64Array, length: number, weight: number): void {
  let here = distance(merged, input, RECORD);
  for (let i = RECORD; i < length - RECORD; i += RECORD) {
    const ahead = distance(merged, input, i + RECORD);
    const behind = distance(merged, input, i - RECORD);
    let best = ahead < here ? i + RECORD : i;
    if (behind < here && behind < ahead) best = i - RECORD;
    merged[i] = weight * input[best];
    merged[i + 1] = weight * input[best + 1];
    merged[i + 2] = weight * input[best + 2];
    merged[i + 3] = weight * input[best + 3];
    here = ahead;
  }
}

export function average(data: Float64Array, inputs: number): void {
  for (let i = 0; i < data.length; i++) data[i] = Math.floor(Math.floor(data[i]) / inputs);
}

export function meanSquare(data: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += (data[i] * data[i]) / data.length;
  return sum;
}
