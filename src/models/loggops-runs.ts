import { grown } from "../support/grow.ts";

/** Ends a chain of nodes. Node 0 is never used, so that zeroed memory is empty. */
const NONE = 0;
/** How many runs can be added to at once, as a power of two. */
const OPEN_BITS = 10;

/**
 * A priority queue of numbered nodes, by time and then by serial number. Under LogGOPS many entries share a time and
 * come in the order of their serial numbers, so the heap holds whole runs of such entries, each a chain of nodes.
 * Adding to a run and taking from it cost O(1); with all times different, this is a plain binary heap.
 */
export class RunHeap {
  /** Of each node, side by side: its serial number, and the next node of its run. */
  private nodes: Float64Array;
  /** Of each run, in heap order and side by side: its time, and its first node's serial number. */
  private keys: Float64Array = new Float64Array(128);
  private heads: Int32Array = new Int32Array(64);
  private runs: number = 0;
  /** The runs that may be added to, by a hash of their time: that time, and their last node. */
  private readonly openTimes: Float64Array = new Float64Array(1 << OPEN_BITS);
  private readonly openTails: Int32Array = new Int32Array(1 << OPEN_BITS);

  /** Room that is never used costs no memory. */
  constructor(nodes: number) {
    this.nodes = new Float64Array(2 * nodes);
  }

  get empty(): boolean {
    return this.runs === 0;
  }

  /** The heap must not be empty. */
  get firstTime(): number {
    return this.keys[0];
  }

  serialOf(node: number): number {
    return this.nodes[2 * node];
  }

  /** `node` is above 0, and not in the heap. */
  add(node: number, time: number, serial: number): void {
    if (2 * node >= this.nodes.length) this.nodes = grown(this.nodes, 2 * node + 2);
    const { nodes, openTimes, openTails } = this;
    const slot = slotOf(time);
    const tail = openTails[slot];
    nodes[2 * node] = serial;
    nodes[2 * node + 1] = NONE;
    if (tail !== NONE && openTimes[slot] === time && nodes[2 * tail] <= serial) nodes[2 * tail + 1] = node;
    else this.addRun(node, time, serial);
    openTimes[slot] = time;
    openTails[slot] = node;
  }

  /** The heap must not be empty. */
  takeFirst(): number {
    const { nodes, keys, heads, openTails } = this;
    const node = heads[0];
    const next = nodes[2 * node + 1] | 0;
    if (next !== NONE) {
      this.sink(next, keys[0], nodes[2 * next]);
      return node;
    }
    const slot = slotOf(keys[0]);
    if (openTails[slot] === node) openTails[slot] = NONE;
    const last = --this.runs;
    if (last > 0) this.sink(heads[last], keys[2 * last], keys[2 * last + 1]);
    return node;
  }

  private addRun(head: number, time: number, serial: number): void {
    let hole = this.runs++;
    if (hole === this.heads.length) {
      this.heads = grown(this.heads, hole + 1);
      this.keys = grown(this.keys, 2 * this.heads.length);
    }
    while (hole > 0 && !this.precedes((hole - 1) >> 1, time, serial)) {
      this.move((hole - 1) >> 1, hole);
      hole = (hole - 1) >> 1;
    }
    this.put(hole, head, time, serial);
  }

  /** Puts a run in the place of the first. */
  private sink(head: number, time: number, serial: number): void {
    const { keys, runs } = this;
    let hole = 0;
    for (let child = 1; child < runs; child = 2 * hole + 1) {
      if (child + 1 < runs && this.precedes(child + 1, keys[2 * child], keys[2 * child + 1])) child++;
      if (!this.precedes(child, time, serial)) break;
      this.move(child, hole);
      hole = child;
    }
    this.put(hole, head, time, serial);
  }

  private precedes(position: number, time: number, serial: number): boolean {
    const own = this.keys[2 * position];
    return own < time || (own === time && this.keys[2 * position + 1] <= serial);
  }

  private move(from: number, to: number): void {
    this.put(to, this.heads[from], this.keys[2 * from], this.keys[2 * from + 1]);
  }

  private put(position: number, head: number, time: number, serial: number): void {
    this.heads[position] = head;
    this.keys[2 * position] = time;
    this.keys[2 * position + 1] = serial;
  }
}

function slotOf(time: number): number {
  return Math.imul(time | 0, 0x9e3779b1) >>> (32 - OPEN_BITS);
}
