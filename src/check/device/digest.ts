import type { Span } from "../../mpi/span.ts";

/** Of a longer message, this many elements are sampled at even distances. */
const SAMPLED_ELEMENTS = 64;

/** Folds a whole number into a 32-bit hash. */
export function mix(digest: number, value: number): number {
  const product = Math.imul(digest ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

export function mixContent(digest: number, { array, offset, length }: Span): number {
  if (array === null) return digest;
  const stride = Math.ceil(length / SAMPLED_ELEMENTS);
  let mixed = digest;
  for (let i = 0; i < length; i += stride) {
    const element = Number(array[offset + i]);
    mixed = mix(mixed, element ^ (element * 2 ** 24));
  }
  return mixed;
}
