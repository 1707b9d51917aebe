import { isWordByte } from "./scanner.ts";

export const UNDEFINED_LABEL = -1;

/**
 * The labels of the block being read: a hash table over the file's own bytes, since a block may have millions.
 * A label is given by where it starts. Entries of earlier blocks count as empty, so that a new block costs nothing.
 */
export class LabelTable {
  private readonly bytes: Buffer;
  /** Where each op's statement starts, which is at its label. */
  private readonly starts: Uint32Array;
  /** Of each entry, side by side: its hash, and its op plus 1. */
  private slots: Int32Array = new Int32Array(2 * 1024);
  private firstOp: number = 0;
  private count: number = 0;

  constructor(bytes: Buffer, starts: Uint32Array) {
    this.bytes = bytes;
    this.starts = starts;
  }

  beginBlock(firstOp: number): void {
    this.firstOp = firstOp;
    this.count = 0;
  }

  /** Files an op under its label, unless another has that. Gives the op that the label stands for. */
  define(op: number): number {
    if (4 * this.count >= this.slots.length) this.grow();
    const hash = this.hashAt(this.starts[op]);
    const slot = this.slotOf(hash, this.starts[op]);
    if (this.slots[slot + 1] > this.firstOp) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = op + 1;
    this.count++;
    return op;
  }

  find(start: number): number {
    const entry = this.slots[this.slotOf(this.hashAt(start), start) + 1];
    return entry > this.firstOp ? entry - 1 : UNDEFINED_LABEL;
  }

  /** The label's slot, or the empty one where it belongs. */
  private slotOf(hash: number, start: number): number {
    const { slots, firstOp } = this;
    const mask = slots.length - 1;
    let slot = (2 * hash) & mask;
    while (slots[slot + 1] > firstOp && !(slots[slot] === hash && this.same(start, this.starts[slots[slot + 1] - 1]))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] <= this.firstOp) continue;
      const slot = this.slotOf(old[i], this.starts[old[i + 1] - 1]);
      this.slots[slot] = old[i];
      this.slots[slot + 1] = old[i + 1];
    }
  }

  /** The last character is added unmixed, so that l120 to l129 share a cache line or two. */
  private hashAt(start: number): number {
    const { bytes } = this;
    let hash = 0;
    for (let i = start; isWordByte(bytes[i]); i++) {
      hash = Math.imul(hash, 0x9e3779b1);
      hash = ((hash ^ (hash >>> 15)) + bytes[i]) | 0;
    }
    return hash;
  }

  private same(first: number, second: number): boolean {
    const { bytes } = this;
    let i = 0;
    for (; isWordByte(bytes[first + i]); i++) if (bytes[first + i] !== bytes[second + i]) return false;
    return !isWordByte(bytes[second + i]);
  }
}
