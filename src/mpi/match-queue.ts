import { ANY_SOURCE, ANY_TAG } from "./operation.ts";

/** A message, or a receive, whose source and tag may then be wildcards. */
export interface Matchable<T> {
  readonly context: number;
  readonly source: number;
  readonly tag: number;
  // The queue's own.
  earlier: T | undefined;
  later: T | undefined;
  /** Counts up in the order of arrival; 0 when not queued. */
  ticket: number;
}

/** Nearly every match is among the oldest few entries; only when it is not does the queue build an index. */
const SCANNED = 8;

// Which fields a key leaves out.
const WITHOUT_SOURCE = 1;
const WITHOUT_TAG = 2;
const KEY_SHAPES = 4;

function keyOf(context: number, source: number, tag: number, shape: number): number {
  const mixed = Math.imul(shape & WITHOUT_SOURCE ? ANY_SOURCE : source, 0x9e3779b1);
  return (Math.imul(mixed + (shape & WITHOUT_TAG ? ANY_TAG : tag), 0x85ebca6b) + context) >> 2;
}

/** Whether a receive for this source and tag takes a message of its context. */
export function takes(source: number, tag: number, sender: number, sentTag: number): boolean {
  return (source === sender || source === ANY_SOURCE) && (tag === sentTag || tag === ANY_TAG);
}

/** Entries with one key, oldest first. Those that have left the queue are dropped when they reach the front. */
class Bucket<T extends Matchable<T>> {
  readonly entries: T[];
  private start: number = 0;

  constructor(entry: T) {
    this.entries = [entry];
  }

  /** Keys collide, so the entry itself is checked. */
  find(accepts: (entry: T) => boolean): T | undefined {
    const { entries } = this;
    while (this.start < entries.length && entries[this.start].ticket === 0) this.start++;
    for (let i = this.start; i < entries.length; i++)
      if (entries[i].ticket > 0 && accepts(entries[i])) return entries[i];
    return undefined;
  }
}

class Index<T extends Matchable<T>> {
  /** By key shape, each built when it is first asked for. */
  readonly tables: (Map<number, Bucket<T>> | undefined)[] = [undefined, undefined, undefined, undefined];
  /** Entries that have left the queue and may still be in a bucket. */
  departed: number = 0;

  add(entry: T, shape: number): void {
    const table = this.tables[shape];
    if (table === undefined) return;
    const key = keyOf(entry.context, entry.source, entry.tag, shape);
    const bucket = table.get(key);
    if (bucket !== undefined) bucket.entries.push(entry);
    else table.set(key, new Bucket(entry));
  }
}

/** One rank's waiting messages, or its waiting receives. It finds the oldest match in constant time, however long it is. */
export class MatchQueue<T extends Matchable<T>> {
  private oldest: T | undefined = undefined;
  private newest: T | undefined = undefined;
  private size: number = 0;
  private index: Index<T> | undefined = undefined;

  add(entry: T): void {
    const { newest, index } = this;
    entry.ticket = newest !== undefined ? newest.ticket + 1 : 1;
    entry.earlier = newest;
    if (newest !== undefined) newest.later = entry;
    else this.oldest = entry;
    this.newest = entry;
    this.size++;
    if (index !== undefined) for (let shape = 0; shape < KEY_SHAPES; shape++) index.add(entry, shape);
  }

  delete(entry: T): void {
    const { earlier, later } = entry;
    if (earlier !== undefined) earlier.later = later;
    else this.oldest = later;
    if (later !== undefined) later.earlier = earlier;
    else this.newest = earlier;
    entry.earlier = undefined;
    entry.later = undefined;
    entry.ticket = 0;
    this.size--;
    if (this.index !== undefined && ++this.index.departed > 2 * this.size) this.index = undefined;
  }

  /** In a queue of messages: the oldest that such a receive takes. */
  messageFor(context: number, source: number, tag: number): T | undefined {
    let entry = this.oldest;
    for (let i = 0; entry !== undefined && i < SCANNED; i++, entry = entry.later) {
      if (entry.context === context && takes(source, tag, entry.source, entry.tag)) return entry;
    }
    return entry && this.lookUpMessage(context, source, tag);
  }

  /** In a queue of receives: the oldest that takes such a message. */
  receiveFor(context: number, source: number, tag: number): T | undefined {
    let entry = this.oldest;
    for (let i = 0; entry !== undefined && i < SCANNED; i++, entry = entry.later) {
      if (entry.context === context && takes(entry.source, entry.tag, source, tag)) return entry;
    }
    return entry && this.lookUpReceive(context, source, tag);
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let entry = this.oldest; entry !== undefined; entry = entry.later) yield entry;
  }

  private lookUpMessage(context: number, source: number, tag: number): T | undefined {
    const shape = (source === ANY_SOURCE ? WITHOUT_SOURCE : 0) | (tag === ANY_TAG ? WITHOUT_TAG : 0);
    const accepts = (message: T): boolean =>
      message.context === context && takes(source, tag, message.source, message.tag);
    return this.table(shape)
      .get(keyOf(context, source, tag, shape))
      ?.find(accepts);
  }

  /** Receives are filed as they were posted, wildcards and all, so a message has four keys to try. */
  private lookUpReceive(context: number, source: number, tag: number): T | undefined {
    const accepts = (receive: T): boolean =>
      receive.context === context && takes(receive.source, receive.tag, source, tag);
    const table = this.table(0);
    let oldest: T | undefined;
    for (let shape = 0; shape < KEY_SHAPES; shape++) {
      const found = table.get(keyOf(context, source, tag, shape))?.find(accepts);
      if (found !== undefined && (oldest === undefined || found.ticket < oldest.ticket)) oldest = found;
    }
    return oldest;
  }

  private table(shape: number): Map<number, Bucket<T>> {
    this.index ??= new Index();
    const known = this.index.tables[shape];
    if (known !== undefined) return known;
    const table = new Map<number, Bucket<T>>();
    this.index.tables[shape] = table;
    for (let entry = this.oldest; entry !== undefined; entry = entry.later) this.index.add(entry, shape);
    return table;
  }
}
