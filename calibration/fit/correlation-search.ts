import { FINE, fitLine } from "./line-fit.ts";
import type { Partition, Samples } from "./samples.ts";

/** Any two points correlate perfectly. */
export const FEWEST_SIZES_TO_CORRELATE = 3;
/** With more sizes than this, breakpoints are searched on a grid that is then refined around those found. */
const GRID_CUTS = 1024;
const ZOOM = 8;
/** Stands for a coefficient that is not positive. */
const LEAST_CORRELATION = 1e-9;

/** Means and centred sums of products, which merge without the cancellation that raw sums suffer. */
class Moments {
  count: number = 0;
  meanSize: number = 0;
  meanTime: number = 0;
  sizeSize: number = 0;
  sizeTime: number = 0;
  timeTime: number = 0;

  static of({ sizes, times, groupStarts }: Samples, first: number, end: number): Moments {
    const [all, one] = [new Moments(), new Moments()];
    one.count = 1;
    for (let i = groupStarts[first]; i < groupStarts[end]; i++) {
      one.meanSize = sizes[i];
      one.meanTime = times[i];
      all.merge(one);
    }
    return all;
  }

  merge(other: Moments): void {
    const share = other.count / (this.count + other.count);
    const sizeGap = other.meanSize - this.meanSize;
    const timeGap = other.meanTime - this.meanTime;
    const weight = this.count * share;
    this.sizeSize += other.sizeSize + weight * sizeGap * sizeGap;
    this.sizeTime += other.sizeTime + weight * sizeGap * timeGap;
    this.timeTime += other.timeTime + weight * timeGap * timeGap;
    this.meanSize += share * sizeGap;
    this.meanTime += share * timeGap;
    this.count += other.count;
  }

  /** Pearson's coefficient; 1 for equal times, which a flat line fits perfectly. */
  correlation(): number {
    if (this.timeTime === 0) return 1;
    return Math.max(LEAST_CORRELATION, this.sizeTime / Math.sqrt(this.sizeSize * this.timeTime));
  }
}

/** The partitions into `fewest` to `most` pieces whose correlation coefficients have the largest product. */
export function searchByCorrelation(samples: Samples, fewest: number, most: number): Partition[] {
  const { groupCount } = samples;
  const gridStep = Math.ceil(groupCount / GRID_CUTS);
  const grid = Array.from({ length: Math.ceil(groupCount / gridStep) }, (_, i) => i * gridStep);
  const coarse = bestCuts(samples, [...grid, groupCount], most).slice(fewest - 1);
  return coarse.map((found) => {
    let cuts = found;
    for (let step = gridStep; step > 1; ) {
      step = Math.ceil(step / ZOOM);
      cuts = bestCuts(samples, cutsAround(cuts, step, groupCount), cuts.length - 1)[cuts.length - 2];
    }
    return cuts.slice(1).map((end, i) => ({ ...fitLine(samples, cuts[i], end, FINE), first: cuts[i], end }));
  });
}

function cutsAround(cuts: readonly number[], step: number, groupCount: number): number[] {
  const near = cuts.flatMap((cut) => Array.from({ length: 2 * ZOOM + 1 }, (_, i) => cut + (i - ZOOM) * step));
  return [...new Set(near)].filter((cut) => cut >= 0 && cut <= groupCount).sort((a, b) => a - b);
}

/** For 1 to `most` pieces, the best choice among `cuts`, whose first and last are always chosen. */
function bestCuts(samples: Samples, cuts: readonly number[], most: number): number[][] {
  const blocks = cuts.slice(1).map((end, i) => Moments.of(samples, cuts[i], end));
  const products = cuts.map(() => new Float64Array(most + 1));
  const previous = cuts.map(() => new Int32Array(most + 1));
  products[0][0] = 1;
  for (let end = 1; end < cuts.length; end++) {
    const moments = new Moments();
    for (let start = end - 1; start >= 0; start--) {
      moments.merge(blocks[start]);
      if (cuts[end] - cuts[start] < FEWEST_SIZES_TO_CORRELATE) continue;
      const correlation = moments.correlation();
      for (let pieces = 1; pieces <= most; pieces++) {
        const product = products[start][pieces - 1] * correlation;
        if (product <= products[end][pieces]) continue;
        products[end][pieces] = product;
        previous[end][pieces] = start;
      }
    }
  }
  return Array.from({ length: most }, (_, i) => {
    const chosen = [cuts.length - 1];
    for (let pieces = i + 1; pieces > 0; pieces--) chosen.unshift(previous[chosen[0]][pieces]);
    return chosen.map((index) => cuts[index]);
  });
}
