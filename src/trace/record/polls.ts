import { REFINEMENT } from "../codes.ts";
import type { Message } from "./message.ts";
import type { Draft } from "./strand.ts";

/** Rounded to picoseconds, which hides the noise of subtracting two times. */
export function sleepLine(seconds: number): string {
  return `sleep ${Number(seconds.toFixed(12))}`;
}

/** A rank's tests, up to the first that succeeds. Only that one shows what they were for. */
export class PollingLoop {
  /** As a poll line names it. Undefined while the loop goes on, and empty if only the tests' time can be written. */
  request: string | undefined = undefined;
  lastFailure: number = Number.NEGATIVE_INFINITY;
  /** How many messages the rank had posted by the first test. */
  private readonly postedBefore: number;

  constructor(postedBefore: number) {
    this.postedBefore = postedBefore;
  }

  /** Whether testing this message alone would have failed and succeeded just as the loop did. */
  isFor(message: Message): boolean {
    return this.request === undefined && message.number < this.postedBefore && message.completedAt > this.lastFailure;
  }
}

/** Tests of a loop with nothing between them. SimGrid sleeps for their time; smpi makes them again, if it can. */
export class Polls implements Draft {
  readonly loop: PollingLoop;
  count: number = 0;
  seconds: number = 0;
  private readonly rank: number;

  constructor(rank: number, loop: PollingLoop) {
    this.rank = rank;
    this.loop = loop;
  }

  get settled(): boolean {
    return this.loop.request !== undefined;
  }

  /** A test's cost grows with the failures before it, so a loop is either made again whole, or not at all. */
  text(): string {
    const { rank, loop, count, seconds } = this;
    loop.request ??= "";
    return `${rank} ${sleepLine(seconds)}${loop.request && ` ${REFINEMENT} poll ${count} ${loop.request}`}\n`;
  }
}
