import type { Series } from "./series.ts";
import type { WarmUp } from "./warm-up.ts";

/** A row of the summary and of the JSON result. */
export interface SiteResult {
  readonly site: string;
  /** A macro's name, or "loop" for -sample. */
  readonly kind: string;
  readonly runs: number;
  readonly skips: number;
  /** Seconds of this machine. Null where nothing was timed. */
  readonly mean: number | null;
  /** Standard deviation over mean. */
  readonly spread: number | null;
}

/** One sampled place in the program, over all ranks. */
export class SampledSite {
  readonly site: number;
  readonly kind: string;
  /** By rank, or one for all. */
  readonly series: (Series | undefined)[] = [];
  /** By compiled copy. */
  readonly warmUps: (WarmUp | undefined)[] = [];
  runs: number = 0;
  skips: number = 0;
  /** The sum of what `sampleFlops` or `sampleDelay` was given. */
  stated: number = 0;

  constructor(site: number, kind: string) {
    this.site = site;
    this.kind = kind;
  }

  /** The ranks' estimates, pooled. */
  result(site: string): SiteResult {
    const { kind, runs, skips } = this;
    let [count, sum, squares] = [0, 0, 0];
    for (const series of this.series) {
      if (!series) continue;
      const { count: own, mean, deviation } = series.estimate;
      count += own;
      sum += own * mean;
      squares += own * mean ** 2 + Math.max(own - 1, 0) * deviation ** 2;
    }
    if (sum === 0) return { site, kind, runs, skips, mean: null, spread: null };
    const mean = sum / count;
    const variance = Math.max(0, squares - sum * mean) / Math.max(count - 1, 1);
    return { site, kind, runs, skips, mean, spread: Math.sqrt(variance) / mean };
  }
}
