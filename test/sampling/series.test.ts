import { describe, expect, it } from "vitest";
import { Series } from "../../src/runtime/sampling/series.ts";
import { steadyState } from "../../src/runtime/sampling/steady-state.ts";

/** Reaches a block `calls` times on each rank in turn; a rank's first `cold` runs take 50 times as long. */
function play(series, { ranks = 1, calls = 200, cold = 0, cost = (_run) => 1e-3 }) {
  const runs = new Array(ranks).fill(0);
  for (let call = 0; call < calls; call++) {
    for (let rank = 0; rank < ranks; rank++) {
      if (series.skips(rank)) continue;
      const run = runs[rank]++;
      series.record(rank, cost(run) * (run < cold ? 50 : 1), 0, run >= cold);
    }
  }
  return runs;
}

describe("a series of runs", () => {
  it("stops at its iterations if they cover the warm-up", () => {
    const series = new Series({ iterations: 10 });
    expect(play(series, { cold: 4 })).toEqual([10]);
    expect(series.estimate.mean).toBeCloseTo(1e-3, 9);
  });

  it("goes on past a longer warm-up", () => {
    const series = new Series({ iterations: 5 });
    expect(play(series, { cold: 20 })).toEqual([24]);
    expect(series.estimate.mean).toBeCloseTo(1e-3, 9);
  });

  it("warms up only one rank of a global site", () => {
    const series = new Series({ iterations: 4 });
    expect(play(series, { ranks: 8, cold: 10 })).toEqual([1, 1, 1, 13, 0, 0, 0, 0]);
    expect(series.estimate.mean).toBeCloseTo(1e-3, 9);
  });

  it("gives a tiny block extra runs only once its charge matters", () => {
    const tiny = { cold: 20, cost: () => 2e-8 };
    expect(play(new Series({ iterations: 3 }), { ...tiny, calls: 1000 })).toEqual([3]);
    const series = new Series({ iterations: 3 });
    expect(play(series, { ...tiny, calls: 1e5 })).toEqual([25]);
    expect(series.estimate.mean).toBeCloseTo(2e-8, 12);
  });

  it("runs for as long as the spread is above the threshold", () => {
    const cost = (run) => (run % 2 ? 1e-3 : 3e-3);
    expect(play(new Series({ iterations: 4, threshold: 0.2 }), { cost })).toEqual([200]);
    expect(play(new Series({ iterations: 4, threshold: 0.7 }), { cost })).toEqual([4]);
  });
});

it("cuts a slow start from the steady state, but no fast one", () => {
  expect(steadyState([9, 5, 1, 1, 1, 1])).toEqual({ count: 4, mean: 1, deviation: 0 });
  expect(steadyState([1, 1, 4, 4, 4, 4]).mean).toBe(3);
});
