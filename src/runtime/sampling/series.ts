import type { Sampling } from "./blocks.ts";
import { type Estimate, isWithin, steadyState } from "./steady-state.ts";

const DEFAULT_ITERATIONS = 10;
/** How many runs at full speed a mean needs, unless that is more than half of `iterations`. */
const ENOUGH_WARM_RUNS = 3;
const MOST_WARM_RUNS = 200;
const RECENT_RUNS = 8;
/** Seconds. A block below this is not worth extra runs until much has been charged for it. */
const TINY_BLOCK = 1e-5;
/** Seconds that a rank may be charged on a guess before it runs the block again. */
const MOST_GUESSED = 3e-3;
/** Judging takes time in proportion to the runs, so it is done only as they grow by this factor. */
const JUDGING_GROWTH = 1.05;

/** The runs of one block that make one mean: a rank's for `sampleLocal`, all ranks' for `sampleGlobal`. */
export class Series {
  /** What a skipped run costs, in seconds of this machine. */
  estimate: Estimate = { count: 0, mean: 0, deviation: 0 };
  /** What the macros inside the block charge in a mean run. */
  flops: number = 0;
  isSettled: boolean = false;
  private readonly iterations: number;
  private readonly threshold: number;
  private runs: number = 0;
  private warm: number[] = [];
  /** The last times, of which the estimate is a guess while the block is still warming up. */
  private readonly recent: number[] = [];
  private isGuessing: boolean = false;
  private nextJudging: number = 0;
  /** The rank that goes on running the block until it is warm. */
  private pilot: number = 0;
  /** How often each rank has skipped since the last run. */
  private guesses: Map<number, number> | undefined = undefined;
  /** Whether even a tiny block runs on until it is warm. */
  private mattersEnough: boolean;

  constructor({ iterations, threshold = 0 }: Sampling, mattersEnough: boolean = false) {
    this.mattersEnough = mattersEnough;
    this.iterations = Math.ceil(iterations || DEFAULT_ITERATIONS);
    this.threshold = threshold;
  }

  /** Whether the rank skips the block this time. */
  skips(rank: number): boolean {
    if (this.isSettled || !this.isGuessing) return this.isSettled;
    const { mean } = this.estimate;
    if (rank === this.pilot && (mean >= TINY_BLOCK || this.mattersEnough)) return false;
    this.guesses ??= new Map();
    const guesses = this.guesses.get(rank) ?? 0;
    this.guesses.set(rank, guesses + 1);
    if (guesses < ENOUGH_WARM_RUNS || guesses * mean < MOST_GUESSED) return true;
    this.mattersEnough = true;
    return false;
  }

  /** Notes a run that nobody timed. Only `iterations` counts then. */
  count(flops: number): void {
    this.flops += (flops - this.flops) / ++this.runs;
    this.isSettled = this.runs >= this.iterations;
  }

  record(rank: number, seconds: number, flops: number, isWarm: boolean): void {
    this.flops += (flops - this.flops) / ++this.runs;
    this.pilot = rank;
    this.guesses = undefined;
    if (isWarm) this.warm.push(seconds);
    if (this.recent.push(seconds) > RECENT_RUNS) this.recent.shift();
    if (this.warm.length < this.warmRunsNeeded()) this.guess();
    else if (this.runs >= this.nextJudging || this.runs === this.iterations) this.judge();
  }

  /** Notes a run after the series has settled, so that the mean follows a cost that drifts. */
  follow(seconds: number): void {
    this.warm = [...this.warm.slice(1 - RECENT_RUNS), seconds];
    this.estimate = steadyState(this.warm);
  }

  /** A block that needed many runs to warm up is short, so further runs are cheap, and each is noisy. */
  private warmRunsNeeded(): number {
    const overrun = this.runs - this.warm.length - this.iterations;
    return Math.max(Math.min(ENOUGH_WARM_RUNS, Math.ceil(this.iterations / 2)), Math.min(overrun / 4, MOST_WARM_RUNS));
  }

  private guess(): void {
    const estimate = steadyState(this.recent);
    const median = this.recent.toSorted((a, b) => a - b)[(this.recent.length - 1) >> 1];
    this.estimate = { ...estimate, mean: median };
    this.isGuessing = this.isEnough(estimate);
  }

  private judge(): void {
    this.estimate = steadyState(this.warm);
    this.nextJudging = this.runs * JUDGING_GROWTH;
    this.isGuessing = false;
    this.isSettled = this.isEnough(this.estimate);
    if (this.isSettled) this.warm = this.warm.slice(-Math.min(this.estimate.count, RECENT_RUNS));
  }

  private isEnough(estimate: Estimate): boolean {
    return this.runs >= this.iterations && (this.threshold <= 0 || isWithin(estimate, this.threshold));
  }
}
