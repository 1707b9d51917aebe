import type { Settings } from "../config/table.ts";

/** Times are in ns, G and O in ns a byte, and S in bytes. */
export type LogGopsParameters = Readonly<Record<"L" | "o" | "g" | "G" | "O" | "S", number>>;

/** What a machine has: `cpus` and `nics` count those of one rank. */
export interface MachineShape {
  readonly ranks: number;
  readonly cpus: number;
  readonly nics: number;
}

const MOST_TICKS_PER_NANOSECOND = 1e6;

export function logGopsParameters(settings: Settings): LogGopsParameters {
  const { "loggops/L": L, "loggops/o": o, "loggops/g": g } = settings;
  const { "loggops/G": G, "loggops/O": O, "loggops/S": S } = settings;
  return { L, o, g, G, O, S };
}

function isWholeAt(value: number, scale: number): boolean {
  return Math.round(value * scale) / scale === value;
}

/** The power of ten that makes all the times whole numbers; 1 if none does. */
function commonScale(times: readonly number[]): number {
  for (let scale = 1; scale <= MOST_TICKS_PER_NANOSECOND; scale *= 10) {
    if (times.every((time) => isWholeAt(time, scale))) return scale;
  }
  return 1;
}

/**
 * The timing rules of LogGOPS (Hoefler, Schneider and Lumsdaine): when each cpu and nic is free, and what an operation
 * costs it. Times are in ticks, which make decimal parameters whole numbers, so that sums are exact and ties are ties.
 * A clock never goes back. `cpu`, `tx` and `rx` name clocks, as the methods of those names give them.
 */
export class LogGops {
  readonly ticksPerNanosecond: number;
  private readonly inTicks: LogGopsParameters;
  private readonly cpus: number;
  private readonly clocksPerRank: number;
  /** Rank by rank: its cpus, then the two directions of each nic. */
  private readonly clocks: Float64Array;

  constructor({ L, o, g, G, O, S }: LogGopsParameters, { ranks, cpus, nics }: MachineShape) {
    const scale = commonScale([L, o, g, G, O]);
    const ticks = (time: number): number => (scale === 1 ? time : Math.round(time * scale));
    this.ticksPerNanosecond = scale;
    this.inTicks = { L: ticks(L), o: ticks(o), g: ticks(g), G: ticks(G), O: ticks(O), S };
    this.cpus = cpus;
    this.clocksPerRank = cpus + 2 * nics;
    this.clocks = new Float64Array(ranks * this.clocksPerRank);
  }

  seconds(ticks: number): number {
    return ticks / (1e9 * this.ticksPerNanosecond);
  }

  /** To the nearest tick. */
  ticks(seconds: number): number {
    return Math.round(seconds * 1e9 * this.ticksPerNanosecond);
  }

  cpu(rank: number, cpu: number): number {
    return rank * this.clocksPerRank + cpu;
  }

  tx(rank: number, nic: number): number {
    return rank * this.clocksPerRank + this.cpus + 2 * nic;
  }

  rx(rank: number, nic: number): number {
    return this.tx(rank, nic) + 1;
  }

  freeAt(clock: number): number {
    return this.clocks[clock];
  }

  bothFreeAt(cpu: number, nic: number): number {
    return Math.max(this.clocks[cpu], this.clocks[nic]);
  }

  /** A number that stands for this pair of one rank's clocks. */
  gate(cpu: number, nic: number): number {
    return cpu * this.clocksPerRank + nic - cpu;
  }

  /** When the last of the rank's cpus is free. */
  finishOf(rank: number): number {
    let finish = 0;
    for (let cpu = 0; cpu < this.cpus; cpu++) finish = Math.max(finish, this.clocks[this.cpu(rank, cpu)]);
    return finish;
  }

  isEager(bytes: number): boolean {
    return bytes <= this.inTicks.S;
  }

  sendOverhead(bytes: number): number {
    const { o, O } = this.inTicks;
    return Math.max(0, o + (bytes - 1) * O);
  }

  /** A receiving cpu also waits for the bytes to come in. */
  receiveOverhead(bytes: number): number {
    const { o, O, G } = this.inTicks;
    // An empty message has costs below 0, which LogGOPSim, comparing them unsigned, prefers to a cost of 0.
    const perByte = bytes === 0 && O > 0 && G > 0 ? Math.min(O, G) : Math.max(O, G);
    return Math.max(0, o + (bytes - 1) * perByte);
  }

  compute(cpu: number, time: number, duration: number): void {
    this.clocks[cpu] = time + duration;
  }

  /** Gives the time at which the message reaches its destination. */
  send(cpu: number, tx: number, time: number, bytes: number): number {
    this.clocks[cpu] = time + this.sendOverhead(bytes);
    this.clocks[tx] = time + this.gap(bytes);
    return time + this.inTicks.o + this.inTicks.L;
  }

  /** The destination takes a message in, whether or not it expects it. */
  absorb(cpu: number, rx: number, time: number, bytes: number): void {
    this.clocks[cpu] = time + this.receiveOverhead(bytes);
    this.clocks[rx] = time + this.gap(bytes);
  }

  /** The sender of a rendezvous message has been held until its match. */
  holdUntil(cpu: number, tx: number, time: number): void {
    const { clocks } = this;
    clocks[cpu] = Math.max(clocks[cpu], time);
    clocks[tx] = Math.max(clocks[tx], time);
  }

  private gap(bytes: number): number {
    const { g, G } = this.inTicks;
    return Math.max(0, g + (bytes - 1) * G);
  }
}
