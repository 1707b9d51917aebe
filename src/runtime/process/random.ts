/** MurmurHash3's finalizer: a bijection in which every bit of the input affects every bit of the result. */
function mix(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** One step of Blackman and Vigna's xoshiro128**. */
function next(state: Int32Array): number {
  const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
  const shifted = state[1] << 9;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = rotate(state[3], 11);
  return result;
}

const GOLDEN_RATIO = 0x9e3779b9;

/** A rank's `Math.random`: 53 random bits a call, in a stream that depends only on the seed and the rank. */
export function createRandom(seed: number, rank: number): () => number {
  const [low, high] = [seed | 0, Math.floor(seed / 2 ** 32)];
  const state = Int32Array.from([1, 2, 3, 4], (word) => mix(mix(mix(low + word * GOLDEN_RATIO) ^ high) + rank));
  return (): number => ((next(state) >>> 5) * 2 ** 26 + (next(state) >>> 6)) / 2 ** 53;
}
