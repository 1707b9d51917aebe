import { REFINEMENT } from "../codes.ts";
import type { Message } from "./message.ts";
import type { Draft } from "./strand.ts";

/** Seconds within which a replay may put two events in the other order. */
const SIMULTANEOUS = 1e-8;

/** A rank's tests, up to the first that succeeds. Only that one shows what they were for. */
export class PollingLoop {
  over: boolean = false;
  /** The message that ended it, and how a line names that. */
  outcome: { readonly message: Message; readonly name: string } | undefined = undefined;
  /** How many messages the rank had posted by the first test. */
  readonly postedBefore: number;

  constructor(postedBefore: number) {
    this.postedBefore = postedBefore;
  }
}

/** Time in which a rank neither computes nor waits for a message. */
export class Idle implements Draft {
  readonly start: number;
  end: number;
  /** Set if it is the cost of a test. */
  loop: PollingLoop | undefined = undefined;
  private readonly rank: number;

  constructor(rank: number, start: number, end: number) {
    this.rank = rank;
    this.start = start;
    this.end = end;
  }

  get settled(): boolean {
    return this.loop?.over ?? true;
  }

  /** A test that began before its message was complete would not be made where that is complete sooner. */
  text(): string {
    // Rounding to picoseconds hides the noise of the subtraction.
    const sleep = `${this.rank} sleep ${Number((this.end - this.start).toFixed(12))}`;
    const outcome = this.loop?.outcome;
    const polls = outcome !== undefined && outcome.message.completedAt > this.start + SIMULTANEOUS;
    return polls ? `${sleep} ${REFINEMENT} poll ${outcome.name}\n` : `${sleep}\n`;
  }
}
