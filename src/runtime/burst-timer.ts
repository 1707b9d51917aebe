import { performance } from "node:perf_hooks";
import { SharedHeap } from "./shared-heap.ts";

/** Milliseconds between looks at the heap. A look takes microseconds, and little can be allocated in this time. */
const HEAP_CHECK_INTERVAL = 0.2;

/** A stopwatch for the program's own code. Ranks run one at a time, so a job needs only one. */
export class BurstTimer {
  running: boolean = false;
  private startedAt: number = 0;
  /** Milliseconds of this burst that came before its last pause. */
  private banked: number = 0;
  /** Milliseconds of all the bursts that have ended. */
  private ended: number = 0;
  /** The event loop's idle time when the rank began to wait for real I/O, or NaN when it is not waiting. */
  private idleBefore: number = Number.NaN;
  private readonly heap: SharedHeap = new SharedHeap();
  private heapCheckedAt: number = 0;

  start(): void {
    this.running = true;
    this.startedAt = performance.now();
    if (this.startedAt - this.heapCheckedAt < HEAP_CHECK_INTERVAL) return;
    this.heap.makeRoom();
    this.startedAt = performance.now();
    this.heapCheckedAt = this.startedAt;
  }

  /** Goes on with the burst after a rank has stopped for real I/O. Time that the process sleeps does not count. */
  startAcrossIo(): void {
    this.idleBefore = performance.nodeTiming.idleTime;
    this.start();
  }

  pause(): void {
    if (!this.running) return;
    this.banked += performance.now() - this.startedAt;
    this.running = false;
    if (Number.isNaN(this.idleBefore)) return;
    this.banked = Math.max(0, this.banked - (performance.nodeTiming.idleTime - this.idleBefore));
    this.idleBefore = Number.NaN;
  }

  /** Makes the running burst longer. */
  add(seconds: number): void {
    if (this.running) this.banked += seconds * 1000;
  }

  /** The seconds of all bursts up to the last pause. */
  get total(): number {
    return (this.ended + this.banked) / 1000;
  }

  /** Ends the burst, and gives its length in seconds. */
  stop(): number {
    this.pause();
    const seconds = this.banked / 1000;
    this.ended += this.banked;
    this.banked = 0;
    return seconds;
  }
}
