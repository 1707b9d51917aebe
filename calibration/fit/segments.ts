import type { Measurement, Segment } from "../measurement.ts";
import { FEWEST_SIZES_A_SEGMENT } from "./breakpoints.ts";
import { FEWEST_SIZES_TO_CORRELATE, searchByCorrelation } from "./correlation-search.ts";
import { searchByLogError } from "./log-error-search.ts";
import { groupSize, type Partition, type Piece, partitionError, type Samples, toSamples } from "./samples.ts";

export type Objective = "log-error" | "correlation";

interface Search {
  readonly sizesASegment: number;
  run(samples: Samples, fewest: number, most: number): Partition[];
}

export const SEARCHES: Readonly<Record<Objective, Search>> = {
  "log-error": { sizesASegment: FEWEST_SIZES_A_SEGMENT, run: searchByLogError },
  correlation: { sizesASegment: FEWEST_SIZES_TO_CORRELATE, run: searchByCorrelation },
};

const MOST_CHOSEN_SEGMENTS = 12;
/** A mean error that no measurement resolves, so that exact data is not cut up to chase rounding. */
const NEGLIGIBLE_ERROR = 5e-4;
/** However many samples there are, a segment must remove this share of the error: their noise is not independent. */
const LEAST_GAIN = 0.02;

/** Fits measurements sorted by size with `count` segments, or as many as they allow; chooses the count if not given. */
export function fitSegments(sorted: readonly Measurement[], objective: Objective, count?: number): Segment[] {
  const samples = toSamples(sorted);
  const search = SEARCHES[objective];
  const possible = Math.max(1, Math.floor(samples.groupCount / search.sizesASegment));
  const most = Math.min(count ?? MOST_CHOSEN_SEGMENTS, possible);
  const partitions = search.run(samples, count === undefined ? 1 : most, most);
  const scores = partitions.map((partition) => informationCriterion(samples, partition));
  const pieces = partitions[scores.indexOf(Math.min(...scores))];
  return pieces.map((piece, i) => {
    const from = i === 0 ? 0 : boundary(samples, pieces[i - 1], piece);
    return { from, latency: piece.latency, slope: piece.slope };
  });
}

/**
 * Schwarz's criterion for Laplace noise, divided by twice the number of samples n. Lower is better.
 * A segment costs (ln n)² in place of 3 ln n: the more places a breakpoint can take, the more noise it can fit.
 */
function informationCriterion(samples: Samples, partition: Partition): number {
  const count = samples.sizes.length;
  // Each line passes through two samples, and each breakpoint spares about one more.
  const freedom = count - 3 * partition.length + 1;
  if (freedom < 2) return Infinity;
  const noise = partitionError(samples, partition) / freedom + NEGLIGIBLE_ERROR;
  return Math.log(noise) + partition.length * Math.max(LEAST_GAIN, Math.log(count) ** 2 / (2 * count));
}

/** Between two measured sizes the data says nothing: change lines where they cross, or else halfway on a log scale. */
function boundary(samples: Samples, before: Piece, after: Piece): number {
  const [last, next] = [groupSize(samples, after.first - 1), groupSize(samples, after.first)];
  const crossing = (after.latency - before.latency) / (before.slope - after.slope);
  return Math.max(last + 1, Math.ceil(crossing > last && crossing <= next ? crossing : Math.sqrt(last * next)));
}
