import type { BurstTimer } from "../burst-timer.ts";
import type { Simulation } from "../simulator/simulation.ts";
import { type Block, runBlock, type Sampling } from "./blocks.ts";
import { Series } from "./series.ts";
import { SampledSite } from "./site.ts";
import { WarmUp } from "./warm-up.ts";

export interface SamplerOptions {
  /** Whether each rank has its own compiled copy of the program, and so its own warm-up. */
  readonly compileEach: boolean;
  /** This machine's flops a second. Asked for only when needed, as it may have to be measured. */
  hostSpeed(): number;
}

/** A run of a block that is under way. */
export interface Trial {
  readonly secondsBefore: number;
  readonly flopsBefore: number;
  /** Undefined when bursts are not timed. */
  readonly warmUp: WarmUp | undefined;
}

/** Decides which sampled blocks of a simulation run, times those that do, and charges for the others. */
export class Sampler {
  /** By site number. */
  readonly sites: (SampledSite | undefined)[] = [];
  private readonly simulation: Simulation;
  private readonly options: SamplerOptions;
  private readonly timer: BurstTimer;
  private hostSpeed: number | undefined = undefined;
  /** All flops charged so far. An enclosing block must replay those of the macros inside it. */
  private charged: number = 0;

  constructor(simulation: Simulation, options: SamplerOptions) {
    this.simulation = simulation;
    this.options = options;
    this.timer = simulation.scheduler.timer;
  }

  siteAt(site: number, kind: string): SampledSite {
    this.sites[site] ??= new SampledSite(site, kind);
    return this.sites[site];
  }

  /** `sampleLocal` and `sampleGlobal`. */
  sample(macro: string, rank: number, sampling: Sampling, block: Block): void {
    const { job } = this.simulation;
    const site = this.siteAt(job.site, macro);
    const index = macro === "sampleLocal" ? rank : 0;
    site.series[index] ??= new Series(sampling);
    const series = site.series[index];
    if (series.skips(rank)) {
      this.replay(site, series, rank);
      return;
    }
    const trial = this.begin(site, rank);
    runBlock(job, macro, site.site, block);
    this.end(trial, series, rank);
  }

  /** `sampleFlops` and `sampleDelay`. */
  chargeStated(macro: string, rank: number, amount: number): void {
    const site = this.siteAt(this.simulation.job.site, macro);
    site.skips++;
    site.stated += amount;
    if (macro === "sampleFlops") this.charge(rank, amount);
    else {
      this.hostSpeed ??= this.simulation.scheduler.untimed(this.options.hostSpeed);
      this.charge(rank, amount * this.hostSpeed);
    }
  }

  /** The mean joins the burst that is being timed, so a skip reads no clock. */
  replay(site: SampledSite, { estimate, flops }: Series, rank: number): void {
    site.skips++;
    this.timer.add(estimate.mean);
    if (flops > 0) this.charge(rank, flops);
  }

  begin(site: SampledSite, rank: number): Trial {
    const { timer, charged: flopsBefore } = this;
    site.runs++;
    if (!timer.running) return { secondsBefore: 0, flopsBefore, warmUp: undefined };
    timer.pause();
    const copy = this.options.compileEach ? rank : 0;
    site.warmUps[copy] ??= new WarmUp();
    site.warmUps[copy].beforeRun();
    const trial = { secondsBefore: timer.total, flopsBefore, warmUp: site.warmUps[copy] };
    timer.start();
    return trial;
  }

  /** Gives the seconds that the run took. */
  end({ secondsBefore, flopsBefore, warmUp }: Trial, series: Series, rank: number): number {
    const { timer } = this;
    const flops = this.charged - flopsBefore;
    if (!warmUp) {
      series.count(flops);
      return 0;
    }
    timer.pause();
    const seconds = Math.max(0, timer.total - secondsBefore);
    const isTypical = warmUp.observe(seconds);
    if (!series.isSettled) series.record(rank, seconds, flops, isTypical);
    else if (isTypical) series.follow(seconds);
    timer.start();
    return seconds;
  }

  private charge(rank: number, flops: number): void {
    this.charged += flops;
    this.simulation.ranks[rank].charge(flops);
  }
}
