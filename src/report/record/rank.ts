import type { Call } from "../../mpi/operation.ts";
import type { Step } from "./path.ts";
import { Track, UNLABELLED } from "./track.ts";

/** Seconds, by the definitions of smpirun's summary. */
export interface TimeSplit {
  readonly compute: number;
  readonly transfer: number;
  readonly waiting: number;
}

/** What is known of one rank. */
export class RankRecord {
  readonly rank: number;
  readonly computing: Track;
  /** When it computes, has a message on the network, or pays an overhead. The rest of its time it waits. */
  readonly busy: Track;
  /** The calls in which it was blocked. */
  readonly calls: Track;
  flops: number = 0;
  /** Undefined if it did not end. */
  finishTime: number | undefined = undefined;
  lastCall: Call | undefined = undefined;
  /** The call of its last operation that was still pending when the job ended. */
  pendingCall: Call | undefined = undefined;
  timerFiredAt: number = 0;
  /** The chain of dependencies that leads to where it is. */
  path: Step;
  /** The chains that lead to the last send to it, and to the last completion of an operation of its own. */
  lastOffer: Step;
  lastCompletion: Step;
  /** The chain that leads to the end of its last computation. */
  lastComputation: Step;
  /** Infinite unless its last call was a poll that found nothing. */
  failedPollAt: number = Number.POSITIVE_INFINITY;

  constructor(rank: number, capacity: number, origin: Step) {
    this.rank = rank;
    this.computing = new Track(capacity);
    this.busy = new Track(capacity);
    this.calls = new Track(capacity);
    this.path = origin;
    this.lastOffer = origin;
    this.lastCompletion = origin;
    this.lastComputation = origin;
  }

  /** Whether it has computed since its last call. Only the next call tells which code that was. */
  get hasUnlabelledCode(): boolean {
    return this.computing.stretches.at(-1)?.label === UNLABELLED;
  }

  labelCode(label: number): void {
    this.computing.label(label);
    for (let step = this.path; step.previous && step.label === UNLABELLED; step = step.previous) step.label = label;
  }

  /** How its time divides, up to its end or else to `cutAt`. */
  split(cutAt: number): TimeSplit {
    const [compute, busy] = [this.computing.total(), this.busy.total()];
    return { compute, transfer: Math.max(0, busy - compute), waiting: Math.max(0, (this.finishTime ?? cutAt) - busy) };
  }
}
