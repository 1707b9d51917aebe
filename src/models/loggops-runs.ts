import { grown } from "../support/grow.ts";

/** Slots in a chunk. The last holds no entry, and leads to the next chunk. */
export const CHUNK = 64;
/** The slot of an entry that is a run by itself. Chunk 0 is never used. */
const ALONE = 0;
// In place of a key, after a chunk's last entry.
const END = -1;
const LINK = -2;
/** How many times can have an open run at once, as a power of two. */
const OPEN_BITS = 10;
/** A time gets a chunk only after this many entries, so that sparse times do not waste memory. */
const LONERS = 7;

/**
 * A priority queue of 32-bit entries, by time and then by a key from 0 up. Under LogGOPS many entries share a time and
 * come in the order of their keys, so the heap holds whole runs of such entries, each in a chain of chunks.
 * Adding to a run and taking from it cost O(1); with all times different, this is a plain binary heap.
 */
export class RunHeap {
  private runs: number = 0;
  /** Of each run, in heap order and side by side: its time, and its first entry's key. */
  private order: Float64Array = new Float64Array(128);
  /** Likewise: its first entry, and that entry's slot. */
  private heads: Int32Array = new Int32Array(128);
  /** Of each slot, side by side: a key and an entry. A free chunk begins with the first slot of the next. */
  private slots: Float64Array;
  private firstFree: number = ALONE;
  private slotCount: number = CHUNK;
  /** By a hash of a time: that time, and its open run's last slot, or else minus the count of its loners. */
  private readonly openTimes: Float64Array = new Float64Array(1 << OPEN_BITS);
  private readonly openTails: Int32Array = new Int32Array(1 << OPEN_BITS);

  /** Room that is never used costs no memory. */
  constructor(entries: number) {
    this.slots = new Float64Array(2 * (entries + CHUNK));
  }

  get empty(): boolean {
    return this.runs === 0;
  }

  get firstTime(): number {
    return this.order[0];
  }

  get firstKey(): number {
    return this.order[1];
  }

  add(entry: number, time: number, key: number): void {
    const { openTimes, openTails } = this;
    const hash = hashOf(time);
    const tail = openTimes[hash] === time ? openTails[hash] : 0;
    if (tail > 0 && this.slots[2 * tail] <= key) {
      openTails[hash] = this.fill(this.slotAfter(tail), entry, key);
      return;
    }
    const slot = tail === -LONERS ? this.fill(this.newChunk(), entry, key) : ALONE;
    openTimes[hash] = time;
    openTails[hash] = slot === ALONE ? Math.min(tail, 0) - 1 : slot;
    this.addRun(time, key, entry, slot);
  }

  /** The heap must not be empty. */
  takeFirst(): number {
    const { slots, heads } = this;
    const entry = heads[0];
    const slot = heads[1];
    let next = slot + 1;
    if (slot === ALONE || slots[2 * next] === END) {
      this.removeFirstRun(slot);
      return entry;
    }
    if (slots[2 * next] === LINK) {
      next = slots[2 * next + 1] | 0;
      this.freeChunkOf(slot);
    }
    this.sink(this.order[0], slots[2 * next], slots[2 * next + 1] | 0, next);
    return entry;
  }

  /** If the first entry begins a chunk, copies that chunk's entries, which are likely to be next. Gives their count. */
  preview(entries: Int32Array): number {
    const { slots } = this;
    const first = this.heads[1];
    if (first === ALONE || first % CHUNK !== 0) return 0;
    let count = 0;
    for (; slots[2 * (first + count)] >= 0; count++) entries[count] = slots[2 * (first + count) + 1];
    return count;
  }

  private fill(slot: number, entry: number, key: number): number {
    const { slots } = this;
    slots[2 * slot] = key;
    slots[2 * slot + 1] = entry;
    slots[2 * slot + 2] = END;
    return slot;
  }

  private slotAfter(tail: number): number {
    const next = tail + 1;
    if (next % CHUNK < CHUNK - 1) return next;
    const chunk = this.newChunk();
    this.slots[2 * next] = LINK;
    this.slots[2 * next + 1] = chunk;
    return chunk;
  }

  /** Gives its first slot. */
  private newChunk(): number {
    const free = this.firstFree;
    if (free !== ALONE) {
      this.firstFree = this.slots[2 * free] | 0;
      return free;
    }
    this.slotCount += CHUNK;
    if (2 * this.slotCount > this.slots.length) this.slots = grown(this.slots, 2 * this.slotCount);
    return this.slotCount - CHUNK;
  }

  private freeChunkOf(slot: number): void {
    const first = slot - (slot % CHUNK);
    this.slots[2 * first] = this.firstFree;
    this.firstFree = first;
  }

  private addRun(time: number, key: number, entry: number, slot: number): void {
    let hole = this.runs++;
    if (2 * hole === this.heads.length) {
      this.heads = grown(this.heads, 2 * this.runs);
      this.order = grown(this.order, 2 * this.runs);
    }
    while (hole > 0 && !this.precedes((hole - 1) >> 1, time, key)) {
      this.move((hole - 1) >> 1, hole);
      hole = (hole - 1) >> 1;
    }
    this.put(hole, time, key, entry, slot);
  }

  private removeFirstRun(tail: number): void {
    const { order, heads, openTails } = this;
    if (tail !== ALONE) {
      if (openTails[hashOf(order[0])] === tail) openTails[hashOf(order[0])] = 0;
      this.freeChunkOf(tail);
    }
    const last = 2 * --this.runs;
    if (last > 0) this.sink(order[last], order[last + 1], heads[last], heads[last + 1]);
  }

  /** Puts a run in the place of the first. */
  private sink(time: number, key: number, entry: number, slot: number): void {
    const { order, runs } = this;
    let hole = 0;
    for (let child = 1; child < runs; child = 2 * hole + 1) {
      if (child + 1 < runs && this.precedes(child + 1, order[2 * child], order[2 * child + 1])) child++;
      if (!this.precedes(child, time, key)) break;
      this.move(child, hole);
      hole = child;
    }
    this.put(hole, time, key, entry, slot);
  }

  private precedes(position: number, time: number, key: number): boolean {
    const own = this.order[2 * position];
    return own < time || (own === time && this.order[2 * position + 1] <= key);
  }

  private move(from: number, to: number): void {
    const { order, heads } = this;
    this.put(to, order[2 * from], order[2 * from + 1], heads[2 * from], heads[2 * from + 1]);
  }

  private put(position: number, time: number, key: number, entry: number, slot: number): void {
    const { order, heads } = this;
    order[2 * position] = time;
    order[2 * position + 1] = key;
    heads[2 * position] = entry;
    heads[2 * position + 1] = slot;
  }
}

function hashOf(time: number): number {
  return Math.imul(time | 0, 0x9e3779b1) >>> (32 - OPEN_BITS);
}
