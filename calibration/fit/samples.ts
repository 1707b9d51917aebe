import type { Line, Measurement } from "../measurement.ts";

/** Measurements in ascending order of size, laid out for the searches. A group is all the samples of one size. */
export interface Samples {
  readonly sizes: Float64Array;
  readonly times: Float64Array;
  readonly groupCount: number;
  /** Group `g` holds the samples from `groupStarts[g]` to before `groupStarts[g + 1]`. */
  readonly groupStarts: Int32Array;
}

/** A line over the groups from `first` to before `end`. */
export interface Piece extends Line {
  readonly first: number;
  readonly end: number;
}

/** Pieces that cover all groups, in order. */
export type Partition = readonly Piece[];

export function toSamples(sorted: readonly Measurement[]): Samples {
  const sizes = new Float64Array(sorted.length);
  const times = new Float64Array(sorted.length);
  const starts: number[] = [];
  for (let i = 0; i < sorted.length; i++) {
    sizes[i] = sorted[i].size;
    times[i] = sorted[i].time;
    if (i === 0 || sizes[i] !== sizes[i - 1]) starts.push(i);
  }
  return { sizes, times, groupCount: starts.length, groupStarts: Int32Array.from([...starts, sorted.length]) };
}

export function groupSize({ sizes, groupStarts }: Samples, group: number): number {
  return sizes[groupStarts[group]];
}

/** The sum of |ln(predicted / measured)| over the groups from `first` to before `end`. */
export function logError({ sizes, times, groupStarts }: Samples, line: Line, first: number, end: number): number {
  let sum = 0;
  for (let i = groupStarts[first]; i < groupStarts[end]; i++) {
    sum += Math.abs(Math.log((line.latency + line.slope * sizes[i]) / times[i]));
  }
  return sum;
}

export function partitionError(samples: Samples, partition: Partition): number {
  return partition.reduce((sum, piece) => sum + logError(samples, piece, piece.first, piece.end), 0);
}
