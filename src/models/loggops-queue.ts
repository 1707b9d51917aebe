import { EventQueue, NOT_QUEUED, type Queued } from "../kernel/event-queue.ts";
import type { LogGops } from "./loggops.ts";
import { RunHeap } from "./loggops-runs.ts";

interface Parked extends Queued {
  readonly entry: number;
}

/** The entries that wait for one gate. Only the one with the least serial number can be next, so the rest are parked. */
interface Line {
  readonly gate: number;
  leader: number;
  leaderSerial: number;
  /** By serial number. */
  parked: EventQueue<Parked> | undefined;
}

/** Serial numbers are whole. In the heap, an entry that has been postponed has this added to its own. */
const POSTPONED = 0.5;

/**
 * The order of steps under LogGOPS: the least time first, then the least serial number. Entries are distinct 32-bit
 * integers. One that finds its clocks busy is postponed, and keeps its number. Done naively, n entries that wait for one
 * cpu are postponed n² times; they stand in a line instead, which gives the same order because clocks never go back.
 */
export class StepQueue {
  // Of the entry that was taken last.
  time: number = Number.NaN;
  private key: number = Number.NaN;
  private entry: number = 0;
  private readonly heap: RunHeap;
  private serials: number = 0;
  private readonly linesByGate: Map<number, Line> = new Map();
  private readonly linesByLeader: Map<number, Line> = new Map();

  /** It grows beyond `capacity` entries if it must. */
  constructor(capacity: number) {
    this.heap = new RunHeap(capacity);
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
    return Math.floor(this.key);
  }

  /** Entries are numbered as they come, unless the caller numbers them all. */
  add(entry: number, time: number, serial: number = this.serials++): void {
    this.heap.add(entry, time, serial);
  }

  /** Now and then copies up to CHUNK entries that are likely to be next, and gives their count; otherwise gives 0. */
  preview(entries: Int32Array): number {
    return this.heap.preview(entries);
  }

  /** The queue must not be empty. */
  take(): number {
    const { heap } = this;
    this.time = heap.firstTime;
    this.key = heap.firstKey;
    this.entry = heap.takeFirst();
    if (this.key !== this.serial) this.callNext();
    return this.entry;
  }

  /** If either clock is still busy, puts back the entry that was taken last until both are free, and gives true. */
  postponesFor(machine: LogGops, cpu: number, nic: number): boolean {
    const free = machine.bothFreeAt(cpu, nic);
    if (free <= this.time) return false;
    // Most entries wait only once, which is not worth a line.
    if (this.key === this.serial) this.heap.add(this.entry, free, this.key + POSTPONED);
    else this.joinLine(machine.gate(cpu, nic), free);
    return true;
  }

  private joinLine(gate: number, time: number): void {
    const { entry, serial } = this;
    const line = this.linesByGate.get(gate);
    if (!line) {
      const opened: Line = { gate, leader: entry, leaderSerial: serial, parked: undefined };
      this.linesByGate.set(gate, opened);
      this.lead(opened, entry, serial, time);
    } else if (serial < line.leaderSerial) {
      this.linesByLeader.delete(line.leader);
      this.lead(line, entry, serial, time);
    } else {
      line.parked ??= new EventQueue();
      line.parked.set({ entry, position: NOT_QUEUED }, serial);
    }
  }

  /** If the entry that was taken led a line, the next takes its place. */
  private callNext(): void {
    const line = this.linesByLeader.get(this.entry);
    if (!line) return;
    this.linesByLeader.delete(this.entry);
    if (line.parked?.size) {
      const serial = line.parked.firstTime;
      this.lead(line, line.parked.takeFirst().entry, serial, this.time);
    } else this.linesByGate.delete(line.gate);
  }

  private lead(line: Line, entry: number, serial: number, time: number): void {
    line.leader = entry;
    line.leaderSerial = serial;
    this.linesByLeader.set(entry, line);
    this.heap.add(entry, time, serial + POSTPONED);
  }
}
