import { EventQueue, NOT_QUEUED, type Queued } from "../kernel/event-queue.ts";
import { grown } from "../support/grow.ts";
import type { LogGops } from "./loggops.ts";
import { RunHeap } from "./loggops-runs.ts";

interface Parked extends Queued {
  readonly node: number;
}

/** The entries that wait for one gate. Only the one with the least serial number can be next, so the rest are parked. */
interface Line {
  readonly gate: number;
  leader: number;
  /** By serial number. */
  parked: EventQueue<Parked> | undefined;
}

// What a node has been through.
const FRESH = 0;
const POSTPONED = 1;
const LEADING = 2;

/**
 * The order of steps under LogGOPS: the least time first, then the least serial number. Entries are 32-bit integers.
 * An entry that finds its clocks busy is postponed, and keeps its number. Done naively, n entries that wait for one
 * cpu are postponed n² times; they stand in a line instead, which gives the same order because clocks never go back.
 */
export class StepQueue {
  /** Of the entry that was taken last. */
  time: number = Number.NaN;
  private readonly heap: RunHeap;
  /** By node. A free node holds the next free one. */
  private entries: Int32Array;
  private histories: Int32Array;
  private firstFree: number = 0;
  private nodeCount: number = 1;
  /** The node that was taken last. It is freed by the next `take`, unless it is postponed. */
  private taken: number = 0;
  private serials: number = 0;
  private readonly linesByGate: Map<number, Line> = new Map();
  private readonly linesByLeader: Map<number, Line> = new Map();

  /** It grows beyond `capacity` entries if it must. */
  constructor(capacity: number) {
    this.heap = new RunHeap(capacity + 2);
    this.entries = new Int32Array(capacity + 2);
    this.histories = new Int32Array(capacity + 2);
  }

  get empty(): boolean {
    return this.heap.empty;
  }

  /** The queue must not be empty. */
  get firstTime(): number {
    return this.heap.firstTime;
  }

  /** Of the entry that was taken last. */
  get serial(): number {
    return this.heap.serialOf(this.taken);
  }

  /** An entry that stands in for an earlier one may be given its `serial`. */
  add(entry: number, time: number, serial: number = this.serials++): void {
    let node = this.firstFree;
    if (node === 0) node = this.newNode();
    else this.firstFree = this.entries[node];
    this.entries[node] = entry;
    this.heap.add(node, time, serial);
  }

  /** The queue must not be empty. */
  take(): number {
    const { heap, entries, histories, taken } = this;
    if (taken !== 0) {
      if (histories[taken] !== FRESH) histories[taken] = FRESH;
      entries[taken] = this.firstFree;
      this.firstFree = taken;
    }
    this.time = heap.firstTime;
    const node = heap.takeFirst();
    this.taken = node;
    if (histories[node] === LEADING) this.callNext(node);
    return entries[node];
  }

  /** If either clock is still busy, puts back the entry that was taken last until both are free, and gives true. */
  postponesFor(machine: LogGops, cpu: number, nic: number): boolean {
    const free = machine.bothFreeAt(cpu, nic);
    if (free <= this.time) return false;
    this.postpone(free, machine.gate(cpu, nic));
    return true;
  }

  private postpone(time: number, gate: number): void {
    const { heap, histories, taken: node } = this;
    this.taken = 0;
    // Most entries wait only once, which is not worth a line.
    if (histories[node] === FRESH) {
      histories[node] = POSTPONED;
      heap.add(node, time, heap.serialOf(node));
      return;
    }
    const line = this.linesByGate.get(gate);
    if (!line) {
      const opened: Line = { gate, leader: node, parked: undefined };
      this.linesByGate.set(gate, opened);
      this.lead(opened, node, time);
    } else if (heap.serialOf(node) < heap.serialOf(line.leader)) {
      this.dismissLeader(line);
      this.lead(line, node, time);
    } else {
      line.parked ??= new EventQueue();
      line.parked.set({ node, position: NOT_QUEUED }, heap.serialOf(node));
    }
  }

  private callNext(leader: number): void {
    const line = this.linesByLeader.get(leader) as Line;
    this.dismissLeader(line);
    if (line.parked?.size) this.lead(line, line.parked.takeFirst().node, this.time);
    else this.linesByGate.delete(line.gate);
  }

  private lead(line: Line, node: number, time: number): void {
    line.leader = node;
    this.histories[node] = LEADING;
    this.linesByLeader.set(node, line);
    this.heap.add(node, time, this.heap.serialOf(node));
  }

  private dismissLeader({ leader }: Line): void {
    this.histories[leader] = POSTPONED;
    this.linesByLeader.delete(leader);
  }

  private newNode(): number {
    if (this.nodeCount === this.entries.length) {
      this.entries = grown(this.entries, this.nodeCount + 1);
      this.histories = grown(this.histories, this.nodeCount + 1);
    }
    return this.nodeCount++;
  }
}
