import type { Quorum } from "../../mpi/device.ts";
import { ANY_SOURCE, type Call, type ProbedMessage } from "../../mpi/operation.ts";
import type { RankTimer } from "../../runtime/rank-control.ts";
import { type Bookmark, type Mailbox, remove } from "./mailbox.ts";
import type { CheckedOperation, Pattern, Send } from "./operations.ts";
import type { Rank } from "./rank.ts";

/** One way for a blocked call to return. */
export interface Outcome {
  readonly wait: Wait;
  /** Tells it from the other outcomes of its wait, now and later. */
  readonly name: string;
  /** A failed poll, or mere time passing: nothing has come from another rank. */
  readonly idle?: true;
  /** Of the operations to report. */
  readonly indices?: number[];
  readonly message?: Send;
}

/** Above this many finished requests, `waitSome` is not tried with every subset of them. */
export const MOST_SUBSET_MEMBERS = 12;

function subsetsOf(indices: readonly number[]): number[][] {
  if (indices.length > MOST_SUBSET_MEMBERS) return [[...indices], ...indices.map((index) => [index])];
  const all = 2 ** indices.length - 1;
  return Array.from({ length: all }, (_, omitted) => indices.filter((_index, bit) => !(omitted & (1 << bit))));
}

/** A call that has not returned, or a timer that has not fired. */
export abstract class Wait {
  readonly owner: Rank;
  readonly call: Call;
  readonly serial: number;
  /** Whether it is a test or an iprobe. */
  readonly polls: boolean;
  readonly operations: readonly CheckedOperation[];
  /** The outcomes of calls in the same Promise.all, which the program sees only once this one returns. */
  readonly carried: Outcome[] = [];
  resolve: (result: unknown) => void = ignore;

  constructor(owner: Rank, polls: boolean, operations: readonly CheckedOperation[] = []) {
    this.owner = owner;
    this.call = owner.call;
    this.serial = owner.waitsOpened++;
    this.polls = polls;
    this.operations = operations;
  }

  /** Whether it can return in one way only, sooner or later. */
  abstract get plain(): boolean;
  /** The same for two calls that ask the same from the same line. */
  abstract get signature(): string;
  /** The ways in which it could return now, but for a poll's failure. */
  abstract outcomes(): Outcome[];
  /** Gives the call's result, or throws its error. */
  abstract conclude(outcome: Outcome): unknown;
  /**
   * Notes what it could return now. The function tells, at the end of the execution, whether it could have had another
   * outcome if its rank had put off the turn with this number.
   */
  abstract watch(turn: number): () => boolean;
}

function ignore(): void {}

/** The waits and tests for requests, and the blocking calls. */
export class RequestWait extends Wait {
  private readonly quorum: Quorum;
  private readonly report: (indices: number[]) => unknown;

  constructor(
    owner: Rank,
    polls: boolean,
    operations: readonly CheckedOperation[],
    quorum: Quorum,
    report: (indices: number[]) => unknown,
  ) {
    super(owner, polls, operations);
    this.quorum = operations.length === 1 ? "all" : quorum;
    this.report = report;
  }

  get plain(): boolean {
    return !this.polls && this.quorum === "all";
  }

  get signature(): string {
    return `${this.call.site} ${this.operations.map(({ serial }) => serial)}`;
  }

  outcomes(): Outcome[] {
    const { operations, quorum } = this;
    const finished: number[] = [];
    for (let i = 0; i < operations.length; i++) {
      if (operations[i].state !== "pending") finished.push(i);
      else if (quorum === "all") return [];
    }
    if (quorum === "all") return [{ wait: this, name: "all", indices: finished }];
    if (quorum === "some" && finished.length > MOST_SUBSET_MEMBERS) this.owner.execution.cuts.add("subsets");
    const sets = quorum === "any" ? finished.map((index) => [index]) : subsetsOf(finished);
    return sets.map((indices) => ({ wait: this, name: String(indices), indices }));
  }

  conclude({ indices = [] }: Outcome): unknown {
    return this.report(indices);
  }

  watch(turn: number): () => boolean {
    const pending = this.operations.filter(({ state }) => state === "pending");
    const { rank, execution } = this.owner;
    const inTime = (operation: CheckedOperation): boolean =>
      (operation.state !== "pending" || execution.holds.has(operation)) && operation.completed[rank] < turn;
    return (): boolean => (this.quorum === "all" ? pending.length > 0 && pending.every(inTime) : pending.some(inTime));
  }
}

export class ProbeWait extends Wait {
  readonly pattern: Pattern;

  constructor(owner: Rank, polls: boolean, pattern: Pattern) {
    super(owner, polls);
    this.pattern = pattern;
  }

  get plain(): boolean {
    return !this.polls && this.pattern.source !== ANY_SOURCE;
  }

  get signature(): string {
    const { source, wantedTag, context } = this.pattern;
    return `${this.call.site} ${source} ${wantedTag} ${context}`;
  }

  outcomes(): Outcome[] {
    return this.mailbox.offersFor(this.pattern).map((message) => ({ wait: this, name: `${message.rank}`, message }));
  }

  conclude({ message }: Outcome): ProbedMessage | undefined {
    if (!message) return undefined;
    message.probed = true;
    const { rank, tag, bytes, data } = message;
    return { peer: rank, tag, bytes, elementBytes: data.elementBytes };
  }

  watch(turn: number): () => boolean {
    const { mailbox, pattern } = this;
    const { rank } = this.owner;
    const offers = mailbox.offersFor(pattern);
    const bookmark: Bookmark = mailbox.bookmark();
    const gone = ({ receive }: Send): boolean => receive !== undefined && receive.posted[rank] < turn;
    return (): boolean =>
      mailbox.firstSince(bookmark, pattern, gone).some((send) => !offers.includes(send) && send.posted[rank] < turn);
  }

  private get mailbox(): Mailbox {
    return this.owner.execution.exchange.mailboxes[this.owner.rank];
  }
}

/** `sleep` and `compute`. Among a rank's waits for time the earliest returns first; messages may take any time. */
export class TimeWait extends Wait {
  readonly due: number;

  constructor(owner: Rank, seconds: number) {
    super(owner, false);
    this.due = owner.seconds + seconds;
  }

  get plain(): boolean {
    return true;
  }

  get signature(): string {
    const others = this.owner.waits.filter((wait) => !(wait instanceof TimeWait));
    return `time during ${others.map(({ signature }) => signature)}`;
  }

  outcomes(): Outcome[] {
    const precedes = (other: Wait): boolean =>
      other instanceof TimeWait && (other.due < this.due || (other.due === this.due && other.serial < this.serial));
    return this.owner.waits.some(precedes) ? [] : [{ wait: this, name: "due", idle: true }];
  }

  conclude(): void {}

  watch(): () => boolean {
    return (): boolean => false;
  }
}

export class Timer extends TimeWait implements RankTimer {
  keepAlive: boolean = true;
  private readonly callback: () => void;

  constructor(owner: Rank, seconds: number, callback: () => void) {
    super(owner, seconds);
    this.callback = callback;
  }

  cancel(): void {
    remove(this.owner.waits, this);
  }

  override conclude(): void {
    this.owner.guard(this.callback);
  }
}
