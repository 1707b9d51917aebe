const MULTIPLIER = 1220703125;
const MODULUS = 0x4000_0000_0000;

// A product of two 46-bit numbers does not fit a double, so the state is kept as two halves of 23 bits.
const HALF = 0x80_0000;
const HALF_MASK = 0x7f_ffff;
const MULTIPLIER_HIGH = 145;
const MULTIPLIER_LOW = 4354965;

/** The seed of all benchmarks but EP. */
export const SEED = 314159265;

/** base^exponent mod modulus, by repeated squaring. */
export function powerMod(base: number, exponent: number, modulus: number): number {
  const m = BigInt(modulus);
  let result = 1n;
  let square = BigInt(base);
  for (let bits = BigInt(exponent); bits > 0n; bits >>= 1n) {
    if (bits & 1n) result = (result * square) % m;
    square = (square * square) % m;
  }
  return Number(result);
}

/** NPB's generator, x ← 5¹³·x mod 2⁴⁶. Each rank jumps to its part of one stream, so any rank count sees the same data. */
export class Random {
  private high: number = 0;
  private low: number = 0;

  /** Starts after the first `skip` numbers of the stream. */
  constructor(seed: number, skip: number = 0) {
    const state = (BigInt(powerMod(MULTIPLIER, skip, MODULUS)) * BigInt(seed)) % BigInt(MODULUS);
    this.high = Number(state / BigInt(HALF));
    this.low = Number(state % BigInt(HALF));
  }

  /** Uniform between 0 and 1. */
  next(): number {
    const { high, low } = this;
    const carry = (MULTIPLIER_LOW * (low / HALF)) | 0;
    this.high = (Math.imul(MULTIPLIER_LOW, high) + Math.imul(MULTIPLIER_HIGH, low) + carry) & HALF_MASK;
    this.low = Math.imul(MULTIPLIER_LOW, low) & HALF_MASK;
    return (this.high + this.low / HALF) / HALF;
  }

  fill(numbers: Float64Array): void {
    for (let i = 0; i < numbers.length; i++) numbers[i] = this.next();
  }
}
