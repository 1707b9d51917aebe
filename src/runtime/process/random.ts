/** MurmurHash3's finalizer: a bijection in which every bit of the input affects every bit of the result. */
function mix(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/** 53 bits from two steps of Blackman and Vigna's xoshiro128**. The state is read and written once, for speed. */
function nextDouble(state: Int32Array): number {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  const high = scramble(b) >>> 5;
  // A step turns the second word into a ^ b ^ c.
  const low = scramble(a ^ b ^ c) >>> 6;
  for (let step = 0; step < 2; step++) {
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 11);
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
  return (high * 2 ** 26 + low) / 2 ** 53;
}

function scramble(word: number): number {
  return Math.imul(rotate(Math.imul(word, 5), 7), 9);
}

const GOLDEN_RATIO = 0x9e3779b9;

/** A rank's `Math.random`: 53 random bits a call, in a stream that depends only on the seed and the rank. */
export function createRandom(seed: number, rank: number): () => number {
  const [low, high] = [seed | 0, Math.floor(seed / 2 ** 32)];
  const state = Int32Array.from([1, 2, 3, 4], (word) => mix(mix(mix(low + word * GOLDEN_RATIO) ^ high) + rank));
  return (): number => nextDouble(state);
}
