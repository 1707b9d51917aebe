import fc from "fast-check";
import { expect, test } from "vitest";
import { Random, SEED } from "../../benchmarks/nas/common/random.ts";
import { Fft } from "../../benchmarks/nas/ft/fft.ts";

test("the generator follows its recurrence exactly, from wherever it jumps to", () => {
  const follows = fc.property(fc.integer({ min: 1, max: 2 ** 46 - 1 }), fc.nat(500), (seed, skip) => {
    const random = new Random(seed, skip);
    let state = BigInt(seed);
    for (let i = 0; i < skip + 50; i++) {
      state = (state * 5n ** 13n) % 2n ** 46n;
      if (i >= skip) expect(random.next()).toBe(Number(state) / 2 ** 46);
    }
  });
  fc.assert(follows, { seed: 1, numRuns: 50 });
});

test("a jump past 2^32 lands where stepping does", () => {
  const stepped = new Random(SEED, 2 ** 32 - 2);
  for (let i = 0; i < 4; i++) stepped.next();
  expect(new Random(SEED, 2 ** 32 + 2).next()).toBe(stepped.next());
});

/** The transform by its definition. */
function slowTransform(data, n, stride, sign) {
  const result = new Float64Array(data.length);
  for (let i = 0; i < data.length; i += 2) {
    const k = Math.floor(i / stride) % n;
    for (let j = 0; j < n; j++) {
      const [re, im] = data.subarray(i + (j - k) * stride);
      const angle = (sign * 2 * Math.PI * j * k) / n;
      result[i] += re * Math.cos(angle) - im * Math.sin(angle);
      result[i + 1] += re * Math.sin(angle) + im * Math.cos(angle);
    }
  }
  return result;
}

test("the FFT agrees with the definition, for any length, stride and number of lines", () => {
  const small = fc.integer({ min: 1, max: 5 });
  const agrees = fc.property(fc.nat(6), small, small, fc.constantFrom(1, -1), (log2, inner, outer, sign) => {
    const n = 2 ** log2;
    const data = new Float64Array(2 * inner * n * outer);
    new Random(SEED).fill(data);
    const expected = slowTransform(data, n, 2 * inner, sign);
    new Fft(n).transform(data, data, 2 * inner, sign);
    expect(Math.max(...data.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-10);
  });
  fc.assert(agrees, { seed: 1, numRuns: 40 });
});
