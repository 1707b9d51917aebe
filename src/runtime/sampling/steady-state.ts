/** What a sampled block costs, each time that it runs. */
export interface Estimate {
  /** How many runs it rests on. */
  readonly count: number;
  readonly mean: number;
  readonly deviation: number;
}

/**
 * How many of the first times belong to a slow start, by the marginal standard error rule: the cut, in the first
 * half, that leaves the mean of the rest with the least error. A fast start is no warm-up, and is never cut.
 */
function slowStart(times: readonly number[]): number {
  let [sum, squares, best, leastError] = [0, 0, 0, Number.POSITIVE_INFINITY];
  const total = times.reduce((a, b) => a + b, 0);
  for (let cut = times.length - 1; cut >= 0; cut--) {
    sum += times[cut];
    squares += times[cut] ** 2;
    const count = times.length - cut;
    const error = (squares - sum ** 2 / count) / count ** 2;
    const isCandidate = cut === 0 || (cut <= count && count > 1 && sum / count < total / times.length);
    if (isCandidate && error <= leastError) [best, leastError] = [cut, error];
  }
  return best;
}

/** The steady state of some successive times. */
export function steadyState(times: readonly number[]): Estimate {
  const steady = times.slice(slowStart(times));
  const count = steady.length;
  const mean = steady.reduce((sum, time) => sum + time, 0) / Math.max(count, 1);
  const squares = steady.reduce((sum, time) => sum + (time - mean) ** 2, 0);
  return { count, mean, deviation: Math.sqrt(squares / Math.max(count - 1, 1)) };
}

/** Two times can agree by chance, so it takes three. */
export function isWithin({ count, mean, deviation }: Estimate, threshold: number): boolean {
  return count > 2 && deviation <= threshold * mean;
}
