import type { Job } from "../../mpi/job.ts";
import type { Sampling } from "./blocks.ts";
import type { Sampler, Trial } from "./sampler.ts";
import { Series } from "./series.ts";
import type { SampledSite } from "./site.ts";

const LOOP_SAMPLING: Sampling = { iterations: 6 };
/** One iteration in this many still runs. A prime, so as not to fall in step with a pattern in the costs. */
const CHECK_EVERY = 31;
/** A check that is off the mean by this share starts the measuring anew. */
const CHANGED_COST = 0.3;
/** Seconds. The time of a shorter body is mostly that of reading the clock. */
export const SHORTEST_BODY = 1e-6;

/** What `-sample` puts around a loop's body: `if (loop.isOff || loop.begin()) try { ... } finally { ... }`. */
export interface LoopGuard {
  /** If set, the body just runs, and the methods are not called. */
  readonly isOff: boolean;
  begin?(): boolean;
  end?(): void;
}

export const ALWAYS_RUN: LoopGuard = { isOff: true };

/** A sampled loop on one rank. Nobody has promised that its iterations cost the same, so it keeps checking. */
export class SampledLoop implements LoopGuard {
  isOff: boolean = false;
  private readonly sampler: Sampler;
  private readonly job: Job;
  private readonly site: SampledSite;
  private readonly rank: number;
  /** Whether to stop sampling a body that turns out too short to time. */
  private readonly mayGiveUp: boolean;
  private series: Series = new Series(LOOP_SAMPLING, true);
  private untilCheck: number = CHECK_EVERY;
  private trial: Trial | undefined = undefined;
  private outerBlock: number | undefined = undefined;
  /** Above 1 in a recursion, whose inner iterations are part of the outer one's time. */
  private depth: number = 0;

  constructor(sampler: Sampler, job: Job, site: number, rank: number, mayGiveUp: boolean) {
    this.sampler = sampler;
    this.job = job;
    this.site = sampler.siteAt(site, "loop");
    this.rank = rank;
    this.mayGiveUp = mayGiveUp;
    this.site.series[rank] = this.series;
  }

  begin(): boolean {
    const { sampler, site, series, rank, job } = this;
    if (this.depth === 0 && series.skips(rank) && !this.isCheckDue()) {
      sampler.replay(site, series, rank);
      return false;
    }
    if (this.depth++ > 0) return true;
    this.outerBlock = job.sampledBlock;
    job.sampledBlock = site.site;
    this.trial = sampler.begin(site, rank);
    return true;
  }

  end(): void {
    if (--this.depth === 0) this.conclude();
  }

  private isCheckDue(): boolean {
    if (!this.series.isSettled || this.series.estimate.count === 0 || --this.untilCheck > 0) return false;
    this.untilCheck = CHECK_EVERY;
    return true;
  }

  private conclude(): void {
    const { series, rank } = this;
    const { isSettled: wasCheck, estimate } = series;
    const seconds = this.sampler.end(this.trial as Trial, series, rank);
    this.job.sampledBlock = this.outerBlock;
    if (series.estimate.count === 0) return;
    if (series.estimate.mean < SHORTEST_BODY && seconds < SHORTEST_BODY) this.isOff = this.mayGiveUp;
    else if (wasCheck && Math.abs(seconds - estimate.mean) > CHANGED_COST * estimate.mean) {
      this.series = new Series(LOOP_SAMPLING, true);
      this.series.estimate = estimate;
      this.site.series[rank] = this.series;
    }
  }
}
