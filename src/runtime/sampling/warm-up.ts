import type * as V8 from "node:v8";
import { requireShared } from "../../support/node-require.ts";

/** Seconds of running after which V8 has sent hot code to its optimizing compiler. */
const TIME_TO_GET_HOT = 2e-3;
/** Seconds of running after which code is taken to be as fast as it gets, whatever the compiler is doing. */
const LONGEST_WARM_UP = 0.1;
/** A run that takes less than this share of the one before shows that the code is still speeding up. */
const STILL_FALLING = 0.8;

/** The optimizing compiler works on another thread, and its memory shows here from a job's start to its end. */
function compilerMemory(): number {
  return requireShared<typeof V8>("node:v8").getHeapStatistics().malloced_memory;
}

/** Tells when one compiled copy of a block has reached its full speed. */
export class WarmUp {
  isOver: boolean = false;
  private elapsed: number = 0;
  private lastTime: number = 0;
  private lastMemory: number = compilerMemory();
  private idleMemory: number = this.lastMemory;

  /** Notes a run, and tells whether it was at full speed. */
  observe(seconds: number): boolean {
    if (this.isOver) return true;
    const memory = compilerMemory();
    this.idleMemory = Math.min(this.idleMemory, memory);
    const compilerWasIdle = memory === this.idleMemory && this.lastMemory === memory;
    const hasLevelled = this.elapsed >= TIME_TO_GET_HOT && seconds >= STILL_FALLING * this.lastTime;
    this.elapsed += seconds;
    this.isOver = (compilerWasIdle && hasLevelled) || this.elapsed >= LONGEST_WARM_UP;
    this.lastTime = seconds;
    this.lastMemory = memory;
    return this.isOver;
  }
}
