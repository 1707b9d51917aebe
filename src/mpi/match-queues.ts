import { type Matchable, MatchQueue, takes } from "./match-queue.ts";

/** A MatchQueue for each rank. Most never hold two entries at once, and until then the entry stands in for the queue. */
export class MatchQueues<T extends Matchable<T>> {
  private readonly slots: (MatchQueue<T> | T | undefined)[];

  constructor(ranks: number) {
    this.slots = new Array(ranks).fill(undefined);
  }

  add(rank: number, entry: T): void {
    const held = this.slots[rank];
    if (held === undefined) {
      entry.ticket = 1;
      this.slots[rank] = entry;
    } else if (held instanceof MatchQueue) {
      held.add(entry);
    } else {
      const queue = new MatchQueue<T>();
      queue.add(held);
      queue.add(entry);
      this.slots[rank] = queue;
    }
  }

  delete(rank: number, entry: T): void {
    const held = this.slots[rank];
    if (held === entry) {
      entry.ticket = 0;
      this.slots[rank] = undefined;
    } else {
      (held as MatchQueue<T>).delete(entry);
    }
  }

  messageFor(rank: number, context: number, source: number, tag: number): T | undefined {
    const held = this.slots[rank];
    if (held instanceof MatchQueue) return held.messageFor(context, source, tag);
    return held?.context === context && takes(source, tag, held.source, held.tag) ? held : undefined;
  }

  receiveFor(rank: number, context: number, source: number, tag: number): T | undefined {
    const held = this.slots[rank];
    if (held instanceof MatchQueue) return held.receiveFor(context, source, tag);
    return held?.context === context && takes(held.source, held.tag, source, tag) ? held : undefined;
  }

  /** Oldest first. */
  of(rank: number): T[] {
    const held = this.slots[rank];
    if (held === undefined) return [];
    return held instanceof MatchQueue ? [...held] : [held];
  }

  all(): T[] {
    return this.slots.flatMap((_, rank) => this.of(rank));
  }
}
