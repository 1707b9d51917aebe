import { performance } from "node:perf_hooks";

/** A stopwatch for the program's own code. Ranks run one at a time, so a job needs only one. */
export class BurstTimer {
  running: boolean = false;
  private startedAt: number = 0;
  /** Milliseconds of this burst that came before its last pause. */
  private banked: number = 0;
  /** The event loop's idle time when the rank began to wait for real I/O, or NaN when it is not waiting. */
  private idleBefore: number = Number.NaN;

  start(): void {
    this.running = true;
    this.startedAt = performance.now();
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

  /** Ends the burst, and gives its length in seconds. */
  stop(): number {
    this.pause();
    const seconds = this.banked / 1000;
    this.banked = 0;
    return seconds;
  }
}
