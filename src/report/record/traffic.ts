import type { Journey } from "./network.ts";

export interface SampledMessage extends Journey {
  readonly label: number;
  /** Evenly spread between 0 and 1. The sample is the messages with the lowest. */
  readonly lot: number;
}

const MOST_MATRIX_ROWS = 128;
const MOST_SAMPLED = 50_000;
/** Its multiples modulo 1 follow no pattern that a program's messages could. */
const GOLDEN_RATIO: number = (Math.sqrt(5) - 1) / 2;

/** Who sent how much to whom, and a sample of the messages themselves. */
export class Traffic {
  messages: number = 0;
  bytes: number = 0;
  /** Consecutive ranks that share a row and a column of the matrix. */
  readonly ranksPerCell: number;
  readonly side: number;
  /** A row for each sender. */
  readonly cellBytes: Float64Array;
  readonly cellMessages: Float64Array;
  sample: SampledMessage[] = [];
  private sampledShare: number = 1;

  constructor(ranks: number) {
    this.ranksPerCell = Math.ceil(ranks / MOST_MATRIX_ROWS);
    this.side = Math.ceil(ranks / this.ranksPerCell);
    this.cellBytes = new Float64Array(this.side ** 2);
    this.cellMessages = new Float64Array(this.side ** 2);
  }

  add({ from, to, start, end, bytes }: Journey, label: number): void {
    const cell = Math.floor(from / this.ranksPerCell) * this.side + Math.floor(to / this.ranksPerCell);
    this.cellBytes[cell] += bytes;
    this.cellMessages[cell]++;
    this.bytes += bytes;
    const lot = (this.messages++ * GOLDEN_RATIO) % 1;
    if (lot < this.sampledShare) this.sample.push({ from, to, start, end, bytes, label, lot });
    if (this.sample.length <= MOST_SAMPLED) return;
    this.sampledShare /= 2;
    this.sample = this.sample.filter((message) => message.lot < this.sampledShare);
  }
}
