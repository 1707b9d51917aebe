import { inspect } from "node:util";
import { decode } from "../../mpi/serialized.ts";
import type { Span } from "../../mpi/span.ts";

/** Of a longer message, this many elements are sampled at even distances. */
const SAMPLED_ELEMENTS = 64;
const LARGEST_READ_VALUE_BYTES = 1 << 16;

/** Folds a whole number into a 32-bit hash. */
export function mix(digest: number, value: number): number {
  const product = Math.imul(digest ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

export function digestOfBuffer({ array, offset, length }: Span): number {
  const stride = Math.ceil(length / SAMPLED_ELEMENTS);
  let digest = length;
  for (let i = 0; array !== null && i < length; i += stride) {
    const element = Number(array[offset + i]);
    digest = mix(digest, element ^ (element * 2 ** 24));
  }
  return digest;
}

/** Equal values need not have equal bytes, or even sizes: V8 writes a number as it happens to store it. */
export function digestOfValue(data: Span): number {
  if (data.byteLength > LARGEST_READ_VALUE_BYTES) return 0;
  try {
    let digest = 0;
    for (const byte of Buffer.from(inspect(decode(data), { depth: 4 }))) digest = mix(digest, byte);
    return digest;
  } catch {
    // A collective's bundle of several values is no value itself.
    return 0;
  }
}
