import type { Span } from "../../src/mpi/span.ts";
import type { Channel, HostLayout, Operation, Step } from "../algorithm.ts";

/** The messages that one run of an algorithm has posted, and which of them it has yet to wait for. */
export class Ledger {
  /** An open message has its description, and a settled one undefined. */
  private readonly messages: Map<unknown, string | undefined> = new Map();

  open<S extends Step>(step: S, description: string): S {
    for (const message of [step].flat()) this.messages.set(message, description);
    return step;
  }

  /** False if the step holds anything but messages that were posted. */
  settle(step: unknown): boolean {
    for (const message of [step].flat(2)) {
      if (!this.messages.has(message)) return false;
      this.messages.set(message, undefined);
    }
    return true;
  }

  firstOpen(): string | undefined {
    return [...this.messages.values()].find(Boolean);
  }
}

/** Checks what a channel takes on trust from our own algorithms. It throws at once, so the stack shows the line. */
export class CheckedChannel implements Channel {
  readonly rank: number;
  readonly size: number;
  private readonly inner: Channel;
  private readonly ledger: Ledger;

  constructor(inner: Channel, ledger: Ledger) {
    this.rank = inner.rank;
    this.size = inner.size;
    this.inner = inner;
    this.ledger = ledger;
  }

  send(data: Span, to: number): Operation {
    return this.ledger.open(this.inner.send(checkSpan(data), this.checkRank(to)), `send to ${to}`);
  }

  isend(data: Span, to: number): Operation {
    return this.ledger.open(this.inner.isend(checkSpan(data), this.checkRank(to)), `isend to ${to}`);
  }

  receive(data: Span, from: number): Operation {
    return this.ledger.open(this.inner.receive(checkSpan(data), this.checkRank(from)), `receive from ${from}`);
  }

  exchange(send: Span, to: number, receive: Span, from: number): Step {
    const step = this.inner.exchange(checkSpan(send), this.checkRank(to), checkSpan(receive), this.checkRank(from));
    return this.ledger.open(step, `exchange to ${to} and from ${from}`);
  }

  *hosts(): Generator<Step, HostLayout, void> {
    const steps = this.inner.hosts();
    for (let next = steps.next(); ; next = steps.next()) {
      if (next.done) return next.value;
      yield this.ledger.open(next.value, "hosts");
    }
  }

  among(ranks: readonly number[]): Channel {
    for (const rank of ranks) this.checkRank(rank);
    if (!ranks.includes(this.rank)) throw new Error(`the ranks given to among must include the caller, ${this.rank}`);
    return new CheckedChannel(this.inner.among(ranks), this.ledger);
  }

  notice(text: string): void {
    this.inner.notice(String(text));
  }

  private checkRank(rank: number): number {
    if (Number.isInteger(rank) && rank >= 0 && rank < this.size) return rank;
    throw new Error(`${rank} is not a rank of this channel, which has ranks 0 to ${this.size - 1}`);
  }
}

function checkSpan(span: Span): Span {
  if (typeof span?.scratch !== "function") {
    throw new Error("a message's data must be a Span: an argument of the algorithm, a slice or a scratch of one");
  }
  const { array, offset, length } = span;
  const isWhole = Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && length >= 0;
  if (isWhole && (array === null || offset + length <= array.length)) return span;
  throw new Error(`a slice of ${length} elements from ${offset} does not lie within its buffer`);
}
