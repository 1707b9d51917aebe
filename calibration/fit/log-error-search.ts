import type { Line } from "../measurement.ts";
import { bestPartitions, FEWEST_SIZES_A_SEGMENT } from "./breakpoints.ts";
import { type Accuracy, FINE, fitLine, isExpressible, proportionalLine, ROUGH } from "./line-fit.ts";
import { logError, type Partition, type Piece, partitionError, type Samples } from "./samples.ts";

/** Up to this many samples every line through two of them is tried, which takes cubic time. */
const EXHAUSTIVE_SAMPLES = 256;
/** Windows come in widths from 1/this of the groups to all, so the number of widths is bounded and time is linear. */
const FINEST_DIVISION = 1024;
const MOST_ROUNDS = 8;
/** A round that removes less than this share of the error is the last. */
const CONVERGED = 1e-3;

/**
 * The partitions of least logarithmic error into `fewest` to `most` pieces. The search over breakpoints picks from a
 * stock of lines; the pieces that it finds are then fitted afresh and join the stock, until that stops helping.
 */
export function searchByLogError(samples: Samples, fewest: number, most: number): Partition[] {
  const stock = samples.sizes.length <= EXHAUSTIVE_SAMPLES ? linesThroughPairs(samples) : windowLines(samples);
  const fitted = new Map<string, Piece>();
  const refit = (piece: Piece): Piece => {
    const { first, end } = piece;
    const line = fitted.get(`${first}-${end}`) ?? candidateFor(samples, first, end, FINE);
    fitted.set(`${first}-${end}`, line);
    const better = logError(samples, line, first, end) < logError(samples, piece, first, end);
    return better ? { ...line, first, end } : piece;
  };
  for (let round = 1; ; round++) {
    const found = bestPartitions(samples, [...stock, ...fitted.values()], most).slice(fewest - 1);
    const refitted = found.map((partition) => partition.map(refit));
    const settled = found.every(
      (partition, i) => partitionError(samples, refitted[i]) >= partitionError(samples, partition) * (1 - CONVERGED),
    );
    if (settled || round === MOST_ROUNDS) return refitted;
  }
}

/** A line of least absolute error passes through two samples, or through one when it is as flat or steep as allowed. */
function linesThroughPairs({ sizes, times, groupCount }: Samples): Piece[] {
  const lines: Line[] = [];
  for (let i = 0; i < sizes.length; i++) {
    lines.push({ latency: times[i], slope: 0 }, proportionalLine(sizes[i], times[i]));
    for (let j = i + 1; j < sizes.length; j++) {
      const slope = (times[j] - times[i]) / (sizes[j] - sizes[i]);
      const line = { latency: times[i] - slope * sizes[i], slope };
      if (sizes[j] > sizes[i] && isExpressible(line)) lines.push(line);
    }
  }
  return lines.map(({ latency, slope }) => ({ latency, slope, first: 0, end: groupCount }));
}

/** Lines fitted to half-overlapping windows of doubling widths, so that any segment holds a window of about its length. */
function windowLines(samples: Samples): Piece[] {
  const { groupCount } = samples;
  const lines = [candidateFor(samples, 0, groupCount, ROUGH)];
  const narrowest = Math.max(FEWEST_SIZES_A_SEGMENT, Math.ceil(groupCount / FINEST_DIVISION));
  for (let width = narrowest; width < groupCount; width *= 2) {
    const step = Math.ceil(width / 2);
    for (let end = width; end < groupCount + step; end += step) {
      const within = Math.min(end, groupCount);
      lines.push(candidateFor(samples, within - width, within, ROUGH));
    }
  }
  return lines;
}

/** The line of some groups, on offer for as many again on each side. */
function candidateFor(samples: Samples, first: number, end: number, accuracy: Accuracy): Piece {
  const { latency, slope } = fitLine(samples, first, end, accuracy);
  return { latency, slope, first: Math.max(0, 2 * first - end), end: Math.min(samples.groupCount, 2 * end - first) };
}
