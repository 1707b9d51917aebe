import { performance } from "node:perf_hooks";
import { CollectorWatch } from "./collector-watch.ts";

/** Milliseconds. Few garbage collections are quicker, so a shorter interval is not worth a look at the collector. */
const SHORTEST_COLLECTION = 0.1;

/** A stopwatch for the program's own code. Ranks run one at a time, so a job needs only one. */
export class BurstTimer {
  running: boolean = false;
  /** When it last started or paused. */
  private switchedAt: number = 0;
  /** Milliseconds of this burst that came before its last pause. */
  private banked: number = 0;
  /** Milliseconds of all the bursts that have ended. */
  private ended: number = 0;
  /** The event loop's idle time when the rank began to wait for real I/O, or NaN when it is not waiting. */
  private idleBefore: number = Number.NaN;
  private collector: CollectorWatch | undefined = undefined;

  /** Until `close`, leaves out of each burst the garbage collections that others have caused. */
  watchCollector(ranks: number): void {
    this.collector = new CollectorWatch(ranks);
  }

  close(): void {
    this.collector?.close();
    this.collector = undefined;
  }

  start(): void {
    const pausedAt = this.switchedAt;
    this.running = true;
    this.switchedAt = performance.now();
    if (this.switchedAt - pausedAt < SHORTEST_COLLECTION) return;
    this.collector?.discard();
    this.switchedAt = performance.now();
  }

  /** Goes on with the burst after a rank has stopped for real I/O. Time that the process sleeps does not count. */
  startAcrossIo(): void {
    this.idleBefore = performance.nodeTiming.idleTime;
    this.start();
  }

  pause(): void {
    if (!this.running) return;
    const startedAt = this.switchedAt;
    this.switchedAt = performance.now();
    this.running = false;
    const elapsed = this.switchedAt - startedAt;
    this.banked += elapsed < SHORTEST_COLLECTION ? elapsed : this.withoutForeignPauses(elapsed);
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
    if (this.collector) this.collector.youngCollections = 0;
    return seconds;
  }

  private withoutForeignPauses(elapsed: number): number {
    return Math.max(0, elapsed - (this.collector?.foreignPauses() ?? 0));
  }
}
