import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { grown } from "../support/grow.ts";
import { edgeTo, Fanout, MOST_OPS, type OpKind, Schedule, type ScheduleSource, WORDS, Word } from "./schedule.ts";

/** A clock takes 8 bytes; a cpu has one, and a nic two. */
const MOST_CLOCKS: number = 2 ** 28;

/** glibc puts a large array 16 bytes into a page; this much more keeps records from straddling cache lines. */
const PADDING_WORDS = 4;

/** Upper bounds, which may be generous: room that is never used costs no memory. */
export interface Capacity {
  readonly ops: number;
  readonly dependencies: number;
}

/** Builds a schedule rank by rank, from rank 0 up. */
export class ScheduleBuilder {
  ops: number = 0;
  private rank: number = 0;
  private firstOfRank: number = 0;
  private cpus: number = 1;
  private nics: number = 1;
  private readonly words: Int32Array;
  private readonly amounts: Float64Array;
  private readonly edges: Int32Array;
  private edgeCount: number = 0;
  /** The present rank's dependencies, in their order and side by side: the op that is waited for, and the edge. */
  private pending: Int32Array = new Int32Array(256);
  private pendingLength: number = 0;

  constructor({ ops, dependencies }: Capacity) {
    this.words = new Int32Array(PADDING_WORDS + (Math.min(ops, MOST_OPS) + 1) * WORDS).subarray(PADDING_WORDS);
    this.amounts = new Float64Array(this.words.buffer, this.words.byteOffset);
    this.edges = new Int32Array(dependencies);
  }

  /** Gives the op's number. */
  add(kind: OpKind, amount: number, peer: number, tag: number, cpu: number = 0, nic: number = 0): number {
    const { words } = this;
    const op = this.ops++;
    this.amounts[op * (WORDS / 2)] = amount;
    words[op * WORDS + Word.rank] = this.rank;
    words[op * WORDS + Word.form] = kind | (cpu << 8) | (nic << 16);
    words[op * WORDS + Word.peer] = peer;
    words[op * WORDS + Word.tag] = tag;
    if (cpu >= this.cpus) this.cpus = cpu + 1;
    if (nic >= this.nics) this.nics = nic + 1;
    return op;
  }

  /** Both ops are of the present rank. With `onStart`, `dependent` waits only until the other has started. */
  require(dependent: number, awaited: number, onStart: boolean = false): void {
    if (this.pendingLength === this.pending.length) this.pending = grown(this.pending, this.pendingLength + 2);
    this.pending[this.pendingLength++] = awaited;
    this.pending[this.pendingLength++] = edgeTo(dependent, onStart);
    const isChained = this.words[awaited * WORDS + Word.firstEdge]++ === 0 && dependent === awaited + 1;
    const chained = onStart ? Fanout.nextOnStart : Fanout.nextOnDone;
    // The bits of `others` cover those of a chain.
    this.words[awaited * WORDS + Word.form] |= (isChained ? chained : Fanout.others) << 24;
  }

  /** Files the rank's edges under their ops, by a counting sort: until now, `firstEdge` has held each op's count. */
  endRank(): void {
    const { words, edges, pending } = this;
    for (let op = this.firstOfRank; op < this.ops; op++) {
      this.edgeCount += words[op * WORDS + Word.firstEdge];
      words[op * WORDS + Word.firstEdge] = this.edgeCount;
    }
    for (let i = this.pendingLength - 2; i >= 0; i -= 2) {
      edges[--words[pending[i] * WORDS + Word.firstEdge]] = pending[i + 1];
    }
    this.pendingLength = 0;
    this.firstOfRank = this.ops;
    this.rank++;
  }

  finish(source: ScheduleSource): Schedule {
    const { rank: ranks, cpus, nics, ops, words, edges } = this;
    if (ranks * (cpus + 2 * nics) > MOST_CLOCKS) {
      const machine = `${formatCount(ranks)} ranks of ${cpus} cpus and ${nics} nics`;
      throw new InputError(`${machine} are over the limit of ${formatCount(MOST_CLOCKS)} clocks`, {
        file: source.name,
        fix: "Number the cpus and nics from 0, without gaps.",
      });
    }
    words[ops * WORDS + Word.firstEdge] = this.edgeCount;
    return new Schedule({ ranks, cpus, nics, ops, words, edges }, source);
  }
}
