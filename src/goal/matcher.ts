import { type Matchable, MatchQueue } from "../mpi/match-queue.ts";
import { ANY_SOURCE, ANY_TAG } from "../mpi/operation.ts";
import type { Schedule } from "./schedule.ts";

export const NO_MATCH = -1;

/** A search that goes further than this moves its list into a MatchQueue, which has an index. */
const SCANNED = 16;

// In place of a list's first op. Ops are stored plus 1, so that zeroed memory is empty.
const EMPTY = 0;
const INDEXED = -1;

interface Entry extends Matchable<Entry> {
  readonly op: number;
}

/** Every rank's posted recvs, or its unexpected messages, oldest first. A message goes by the number of its send. */
export class WaitingOps {
  size: number = 0;
  private readonly schedule: Schedule;
  private readonly holdsRecvs: boolean;
  /** Of each rank, side by side: its first op and its last. */
  private readonly ends: Int32Array;
  /** By op. The last of a list has none, so a list of one never touches this. */
  private readonly next: Int32Array;
  private readonly indexed: Map<number, MatchQueue<Entry>> = new Map();

  constructor(schedule: Schedule, holds: "recvs" | "messages") {
    this.schedule = schedule;
    this.holdsRecvs = holds === "recvs";
    this.ends = new Int32Array(2 * schedule.ranks);
    this.next = new Int32Array(schedule.ops);
  }

  add(rank: number, op: number): void {
    const { ends } = this;
    const first = ends[2 * rank];
    this.size++;
    if (first === EMPTY) ends[2 * rank] = op + 1;
    else if (first === INDEXED) this.indexed.get(rank)?.add(this.entryOf(op));
    else this.next[ends[2 * rank + 1]] = op;
    ends[2 * rank + 1] = op;
  }

  /** Removes and gives the oldest that matches a message, or a recv, with this source and tag. */
  take(rank: number, source: number, tag: number): number {
    if (this.size === 0) return NO_MATCH;
    const { ends, next } = this;
    const first = ends[2 * rank];
    if (first === EMPTY) return NO_MATCH;
    if (first === INDEXED) return this.takeIndexed(rank, source, tag);
    const last = ends[2 * rank + 1];
    for (let op = first - 1, previous = NO_MATCH, i = 0; i < SCANNED; previous = op, op = next[op], i++) {
      if (this.fits(op, source, tag)) return this.unlink(rank, op, previous);
      if (op === last) return NO_MATCH;
    }
    this.index(rank);
    return this.takeIndexed(rank, source, tag);
  }

  /** The oldest of a rank's list, or a number below 0. */
  likelyMatch(rank: number): number {
    return this.ends[2 * rank] - 1;
  }

  /** All ranks' ops. */
  *[Symbol.iterator](): Iterator<number> {
    for (let rank = 0; rank < this.schedule.ranks; rank++) {
      if (this.ends[2 * rank] === INDEXED) for (const { op } of this.indexed.get(rank) ?? []) yield op;
      else if (this.ends[2 * rank] !== EMPTY) yield* this.listOf(rank);
    }
  }

  private sourceOf(op: number): number {
    return this.holdsRecvs ? this.schedule.peer(op) : this.schedule.rank(op);
  }

  /** Only one side can have a wildcard, so it does not matter which is the recv. */
  private fits(op: number, source: number, tag: number): boolean {
    const ownSource = this.sourceOf(op);
    const ownTag = this.schedule.tag(op);
    return (
      (ownSource === source || ownSource === ANY_SOURCE || source === ANY_SOURCE) &&
      (ownTag === tag || ownTag === ANY_TAG || tag === ANY_TAG)
    );
  }

  private unlink(rank: number, op: number, previous: number): number {
    const { ends, next } = this;
    const isLast = op === ends[2 * rank + 1];
    if (previous === NO_MATCH) ends[2 * rank] = isLast ? EMPTY : next[op] + 1;
    else if (isLast) ends[2 * rank + 1] = previous;
    else next[previous] = next[op];
    this.size--;
    return op;
  }

  private *listOf(rank: number): Generator<number> {
    const last = this.ends[2 * rank + 1];
    for (let op = this.ends[2 * rank] - 1; op !== last; op = this.next[op]) yield op;
    yield last;
  }

  private index(rank: number): void {
    const queue = new MatchQueue<Entry>();
    for (const op of this.listOf(rank)) queue.add(this.entryOf(op));
    this.indexed.set(rank, queue);
    this.ends[2 * rank] = INDEXED;
  }

  private takeIndexed(rank: number, source: number, tag: number): number {
    const queue = this.indexed.get(rank) as MatchQueue<Entry>;
    const entry = this.holdsRecvs ? queue.receiveFor(0, source, tag) : queue.messageFor(0, source, tag);
    if (!entry) return NO_MATCH;
    queue.delete(entry);
    this.size--;
    return entry.op;
  }

  private entryOf(op: number): Entry {
    const [source, tag] = [this.sourceOf(op), this.schedule.tag(op)];
    return { op, context: 0, source, tag, earlier: undefined, later: undefined, ticket: 0 };
  }
}
