import type * as V8 from "node:v8";
import { requireShared } from "../../support/node-require.ts";

/** Seconds of running after which V8 has sent hot code to its optimizing compiler. */
const TIME_TO_GET_HOT = 2e-3;
/** Seconds of running after which code is taken to be as fast as it gets, whatever the compiler is doing. */
const LONGEST_WARM_UP = 0.2;
/** Seconds. A run this long warms itself up, and is barely changed by a disturbance. */
const LONG_RUN = 0.1;
/** A run that takes less than this share of the one before shows that the code is still speeding up. */
const STILL_FALLING = 0.8;
/** A run that lost the processor is disregarded if it took this many times as long as any of the latest. */
const DISTURBED = 2;
const LATEST_RUNS = 8;
/** V8 counts its table of strings with the compiler's memory. The table grows by multiples of these bytes. */
const STRING_TABLE_STEP = 1 << 16;

/** The optimizing compiler works on another thread, and its memory shows here from a job's start to its end. */
function compilerMemory(): number {
  return requireShared<typeof V8>("node:v8").getHeapStatistics().malloced_memory;
}

function preemptions(): number {
  return process.resourceUsage().involuntaryContextSwitches;
}

/** Tells which runs of one compiled copy of a block show its true speed. */
export class WarmUp {
  private isOver: boolean = false;
  private elapsed: number = 0;
  private readonly latest: number[] = [0];
  private lastMemory: number = compilerMemory();
  private idleMemory: number = this.lastMemory;
  private preemptionsBefore: number = 0;

  beforeRun(): void {
    this.preemptionsBefore = preemptions();
  }

  /** Notes a run, and tells whether it was at full speed. One disturbed run would be replayed thousands of times. */
  observe(seconds: number): boolean {
    const { latest } = this;
    this.isOver ||= seconds >= LONG_RUN || this.hasLevelled(seconds, latest[latest.length - 1]);
    const isSuspect = seconds < LONG_RUN && seconds > DISTURBED * Math.max(...latest);
    if (latest.push(seconds) > LATEST_RUNS) latest.shift();
    return this.isOver && !(isSuspect && preemptions() > this.preemptionsBefore);
  }

  private hasLevelled(seconds: number, lastTime: number): boolean {
    const { lastMemory } = this;
    const memory = compilerMemory();
    this.lastMemory = memory;
    this.idleMemory = Math.min(this.idleMemory, memory);
    // The lesser of two, so that one disturbed run does not pass for a long time of running.
    this.elapsed += Math.min(seconds, lastTime);
    const isCompilerIdle = memory === lastMemory && (memory - this.idleMemory) % STRING_TABLE_STEP === 0;
    const isSteady = this.elapsed >= TIME_TO_GET_HOT && seconds >= STILL_FALLING * lastTime;
    return (isCompilerIdle && isSteady) || this.elapsed >= LONGEST_WARM_UP;
  }
}
