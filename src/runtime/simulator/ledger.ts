import type { Clock } from "../../kernel/clock.ts";
import { FLOATING } from "../../support/floating.ts";

/** Added to a rank's count of messages under way while it computes, and for good once it has finished. */
const COMPUTING = 1 << 28;

/**
 * Where each rank's time went, in seconds. A rank communicates while it is not computing and either has a message on
 * the network or pays the library's overheads. The rest of its time it waits.
 */
export class Ledger {
  messages: number = 0;
  bytes: number = FLOATING;
  /** Of those, the ones that the program sent itself, outside collectives. */
  pointToPointMessages: number = 0;
  pointToPointBytes: number = FLOATING;
  readonly computeTime: Float64Array;
  readonly communicationTime: Float64Array;
  readonly finishTime: Float64Array;
  private readonly activity: Int32Array;
  private readonly changedAt: Float64Array;
  private readonly clock: Clock;

  constructor(clock: Clock, ranks: number) {
    this.clock = clock;
    this.bytes = 0;
    this.pointToPointBytes = 0;
    this.computeTime = new Float64Array(ranks);
    this.communicationTime = new Float64Array(ranks);
    this.finishTime = new Float64Array(ranks);
    this.activity = new Int32Array(ranks);
    this.changedAt = new Float64Array(ranks);
  }

  countMessage(bytes: number, pointToPoint: boolean): void {
    this.messages++;
    this.bytes += bytes;
    if (!pointToPoint) return;
    this.pointToPointMessages++;
    this.pointToPointBytes += bytes;
  }

  beginCommunicating(rank: number): void {
    this.change(rank, 1);
  }

  endCommunicating(rank: number): void {
    this.change(rank, -1);
  }

  beginComputing(rank: number): void {
    this.change(rank, COMPUTING);
  }

  endComputing(rank: number, start: number): void {
    this.computeTime[rank] += this.clock.now - start;
    this.change(rank, -COMPUTING);
  }

  finish(rank: number): void {
    this.finishTime[rank] = this.clock.now;
    this.change(rank, COMPUTING);
  }

  /** A rank that had nothing left to do was woken by real I/O. */
  revive(rank: number): void {
    this.change(rank, -COMPUTING);
  }

  waitTime(rank: number): number {
    return Math.max(0, this.finishTime[rank] - this.computeTime[rank] - this.communicationTime[rank]);
  }

  private change(rank: number, step: number): void {
    const activity = this.activity[rank];
    this.activity[rank] = activity + step;
    const was = communicates(activity);
    if (was === communicates(activity + step)) return;
    if (was) this.communicationTime[rank] += this.clock.now - this.changedAt[rank];
    else this.changedAt[rank] = this.clock.now;
  }
}

function communicates(activity: number): boolean {
  return activity > 0 && activity < COMPUTING;
}
