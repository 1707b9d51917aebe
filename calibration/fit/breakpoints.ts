import { logError, type Partition, type Piece, type Samples } from "./samples.ts";

/** The fewest sizes that determine a line. */
export const FEWEST_SIZES_A_SEGMENT = 2;

/**
 * For 1 to `most` pieces, the partition of least logarithmic error among all whose pieces are parts of `candidates`.
 * Every position of every breakpoint is considered, in time (total length of the candidates) × `most`.
 *
 * With E(c, j) the error of candidate c on its groups before j, the least error of k pieces on the groups before j is
 *
 *     least(k, j) = min over c of  E(c, j) + opening(c, k, j)
 *     opening(c, k, j) = min over i ≤ j − 2 of  least(k − 1, i) − E(c, i)
 *
 * and the inner minimum gains one term as j advances, so one sweep over the groups keeps it for every c and k.
 */
export function bestPartitions(samples: Samples, candidates: readonly Piece[], most: number): Partition[] {
  const sweep = new Sweep(samples, candidates, most);
  const waiting = candidates.map((_, index) => index).sort((a, b) => candidates[b].first - candidates[a].first);
  const active: number[] = [];
  for (let group = 0; group < samples.groupCount; group++) {
    while (waiting.length > 0 && candidates[waiting[waiting.length - 1]].first === group) {
      active.push(waiting.pop() as number);
    }
    let kept = 0;
    for (const index of active) {
      sweep.extend(index, group);
      if (candidates[index].end > group + 1) active[kept++] = index;
    }
    active.length = kept;
  }
  return Array.from({ length: most }, (_, i) => sweep.partition(i + 1));
}

class Sweep {
  private readonly samples: Samples;
  private readonly candidates: readonly Piece[];
  /** Tables have a row of this length for each position or candidate, indexed by the number of pieces. */
  private readonly row: number;
  private readonly least: Float64Array;
  private readonly lastCandidate: Int32Array;
  private readonly lastStart: Int32Array;
  private readonly opening: Float64Array;
  private readonly openingStart: Int32Array;
  /** E(c, j) at the sweep's position, and one group earlier. */
  private readonly errors: Float64Array;
  private readonly earlierErrors: Float64Array;

  constructor(samples: Samples, candidates: readonly Piece[], most: number) {
    this.samples = samples;
    this.candidates = candidates;
    this.row = most + 1;
    this.least = new Float64Array((samples.groupCount + 1) * this.row).fill(Infinity);
    this.least[0] = 0;
    this.lastCandidate = new Int32Array(this.least.length);
    this.lastStart = new Int32Array(this.least.length);
    this.opening = new Float64Array(candidates.length * this.row).fill(Infinity);
    this.openingStart = new Int32Array(this.opening.length);
    this.errors = new Float64Array(candidates.length);
    this.earlierErrors = new Float64Array(candidates.length);
  }

  /** Takes candidate `index` over one more group. */
  extend(index: number, group: number): void {
    const { row, least, opening, openingStart, errors, earlierErrors } = this;
    const candidate = this.candidates[index];
    const errorAtStart = earlierErrors[index];
    const error = errors[index] + logError(this.samples, candidate, group, group + 1);
    earlierErrors[index] = errors[index];
    errors[index] = error;
    const start = group + 1 - FEWEST_SIZES_A_SEGMENT;
    if (start < candidate.first) return;
    const own = index * row;
    const before = start * row - 1;
    const after = (group + 1) * row;
    for (let pieces = 1; pieces < row; pieces++) {
      const opened = least[before + pieces] - errorAtStart;
      if (opened < opening[own + pieces]) {
        opening[own + pieces] = opened;
        openingStart[own + pieces] = start;
      }
      const total = opening[own + pieces] + error;
      if (total < least[after + pieces]) {
        least[after + pieces] = total;
        this.lastCandidate[after + pieces] = index;
        this.lastStart[after + pieces] = openingStart[own + pieces];
      }
    }
  }

  partition(count: number): Partition {
    const pieces: Piece[] = [];
    for (let end = this.samples.groupCount; pieces.length < count; end = pieces[0].first) {
      const cell = end * this.row + count - pieces.length;
      const { latency, slope } = this.candidates[this.lastCandidate[cell]];
      pieces.unshift({ latency, slope, first: this.lastStart[cell], end });
    }
    return pieces;
  }
}
