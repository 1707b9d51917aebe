import { describe, expect, test } from "vitest";
import { EXACT, smpirun } from "./support/commands.ts";

function output(example, np, ...args) {
  const { code, stdout, stderr } = smpirun(["-np", np, ...EXACT, `examples/${example}.ts`, ...args]);
  expect(code, stderr).toBe(0);
  return stdout;
}

describe("the examples", () => {
  test("ping-pong finds that larger messages take longer and go faster", () => {
    const rows = [...output("ping-pong", 3).matchAll(/^(\d+) bytes: (\S+) µs one way, (\S+) MB\/s$/gm)];
    const [first, last] = [rows[0], rows.at(-1)].map((row) => row.slice(1).map(Number));
    expect([first[0], last[0]]).toEqual([1, 2 ** 20]);
    expect(last[1]).toBeGreaterThan(first[1]);
    expect(last[2]).toBeGreaterThan(first[2]);
  });

  test.each([1, 7])("ring sums the ranks of %i", (np) => {
    expect(output("ring", np)).toBe(`the token came back with ${(np * (np - 1)) / 2}\n`);
  });

  test("pi", () => {
    expect(output("pi", 5)).toBe(`pi is about ${Math.PI.toFixed(10)}\n`);
  });

  test.each([1, 5])("master-workers counts primes on %i", (np) => {
    expect(output("master-workers", np, 100_000)).toBe("9592 primes below 100000\n");
  });

  test.each([1, 6])("matrix-product equals the plain product on %i", (np) => {
    let squares = 0;
    for (let at = 0; at < 24 * 24; at++) {
      const [i, j] = [Math.floor(at / 24), at % 24];
      let entry = 0;
      for (let k = 0; k < 24; k++) entry += ((i + 2 * k) % 7) * ((3 * k + j) % 5);
      squares += entry * entry;
    }
    expect(output("matrix-product", np, 24)).toContain(`sum to ${squares}\n`);
  });

  test("heat gives the same digits on any number of ranks", () => {
    const alone = output("heat", 1, 50, 60);
    const [mean, hottest] = alone
      .match(/temperature (\S+), hottest (\S+)/)
      .slice(1)
      .map(Number);
    // The spot starts with a mean of 2.5 pi, and loses a little through the nearest edge.
    expect(mean).toBeGreaterThan(6);
    expect(mean).toBeLessThan(2.5 * Math.PI);
    expect(hottest).toBeLessThan(100);
    expect(output("heat", 64, 50, 60)).toBe(alone);
    expect(output("heat", 53, 50, 60)).toBe(alone);
  });
});
