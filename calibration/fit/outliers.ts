import { ENVELOPE_BYTES } from "../../src/models/message-model.ts";
import type { Measurement } from "../measurement.ts";
import { median } from "./median.ts";
import { groupSize, toSamples } from "./samples.ts";

/** How far a time may be from what its neighbours suggest, in logarithmic error. */
const TOLERANCE: number = Math.log(1.5);
/** Dense data takes a wider window, since one disturbance there spoils several sizes in a row. */
const REACH = { least: 2, most: 16, sizesEach: 100 } as const;

/** The median time of each size, on log axes. */
interface Curve {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Tells, for measurements sorted by size, which are spikes. A jump to a level that then holds is not one. */
export function findOutliers(sorted: readonly Measurement[]): boolean[] {
  const samples = toSamples(sorted);
  const { groupCount: length, groupStarts } = samples;
  const logTimes = samples.times.map(Math.log);
  const x = Float64Array.from({ length }, (_, group) => Math.log(groupSize(samples, group) + ENVELOPE_BYTES));
  const y = Float64Array.from({ length }, (_, group) =>
    median(logTimes.slice(groupStarts[group], groupStarts[group + 1])),
  );
  const expected = runningMedian({ x, y: withoutLoneSpikes({ x, y }) });
  const outliers: boolean[] = [];
  for (let group = 0; group < length; group++) {
    for (let i = groupStarts[group]; i < groupStarts[group + 1]; i++) {
      outliers.push(Math.abs(logTimes[i] - expected[group]) > TOLERANCE);
    }
  }
  return outliers;
}

/**
 * Where times double from size to size, a spike hides from a median. It still stands off the chord between its
 * neighbours, and puts both of them half as far off theirs, on the other side; a jump does that to one neighbour only.
 */
function withoutLoneSpikes({ x, y }: Curve): Float64Array {
  const last = y.length - 1;
  const offChord = y.map((_, i) => {
    if (i === 0 || i === last) return Number.NaN;
    return y[i] - y[i - 1] - ((y[i + 1] - y[i - 1]) * (x[i] - x[i - 1])) / (x[i + 1] - x[i - 1]);
  });
  return y.map((value, i) => {
    const off = offChord[i];
    const isSpike = Math.abs(off) > TOLERANCE && offChord[i - 1] / off < -1 / 3 && offChord[i + 1] / off < -1 / 3;
    return isSpike ? value - off : value;
  });
}

/** It follows any rising curve exactly, jumps included. The two ends must not vouch for themselves. */
function runningMedian({ x, y }: Curve): Float64Array {
  const last = y.length - 1;
  const reach = Math.min(REACH.most, Math.max(REACH.least, Math.floor(y.length / REACH.sizesEach)));
  // Along a line, time neither falls nor grows faster than size.
  const scaled = (from: number, to: number): number => y[from] + x[to] - x[from];
  const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
  const beforeFirst = clamp(y[0], Math.min(scaled(1, 0), scaled(2, 0)), median(y.slice(0, 2 * reach + 1)));
  const afterLast = clamp(
    y[last],
    Math.min(y[last - 1], scaled(last - 2, last - 1)),
    Math.max(scaled(last - 1, last), scaled(last - 2, last)),
  );
  const window = new Float64Array(2 * reach + 1);
  return y.map((_, centre) => {
    for (let i = 0, at = centre - reach; i < window.length; i++, at++) {
      window[i] = at <= 0 ? beforeFirst : at >= last ? afterLast : y[at];
    }
    return median(window);
  });
}
