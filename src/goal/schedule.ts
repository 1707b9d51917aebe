import type { MachineShape } from "../models/loggops.ts";

// In the order in which ops that are released together are queued.
export const SEND = 0;
export const RECV = 1;
export const CALC = 2;
export type OpKind = typeof SEND | typeof RECV | typeof CALC;

export const KIND_NAMES: readonly string[] = ["send", "recv", "calc"];

export const MOST_OPS: number = 2 ** 27;
/** The greatest number of a cpu or a nic. */
export const LAST_UNIT = 254;

/** An op is a record of 32 bytes, so that a step reads one cache line of it. These are its 32-bit words. */
export const WORDS = 8;
export const Word = {
  /** A double, in two words: the bytes of a send or recv, or the ns of a calc. */
  amount: 0,
  rank: 2,
  /** A byte each: the kind, the cpu, the nic and the Fanout. */
  form: 3,
  peer: 4,
  tag: 5,
  firstEdge: 6,
  /** Belongs to the run under way: see Progress. */
  state: 7,
} as const;

/** What waits for an op. Most ops are links of a chain, and saying so here spares a step the trip to their edges. */
export const Fanout = { nothing: 0, nextOnStart: 1, nextOnDone: 2, others: 3 } as const;

/** Where the ops came from, for messages to the user. */
export interface ScheduleSource {
  /** The file, or the pattern. */
  readonly name: string;
  labelOf(op: number): string | undefined;
  /** 0 in a pattern. */
  lineOf(op: number): number;
}

export interface ScheduleContent extends MachineShape {
  readonly ops: number;
  /** One more record follows the last op's, and ends its edges. */
  readonly words: Int32Array;
  /** Op by op, those that wait for it, in the order of their dependency lines: see `edgeTo`. */
  readonly edges: Int32Array;
}

/** `onStart` tells `irequires` from `requires`. */
export function edgeTo(dependent: number, onStart: boolean): number {
  return 2 * dependent + (onStart ? 1 : 0);
}

export function dependentOf(edge: number): number {
  return edge >> 1;
}

export function isOnStart(edge: number): boolean {
  return (edge & 1) === 1;
}

/** A GOAL schedule. Ops are numbered from 0 in file order, so one rank's are consecutive. */
export class Schedule implements MachineShape {
  readonly ranks: number;
  readonly cpus: number;
  readonly nics: number;
  readonly ops: number;
  readonly words: Int32Array;
  readonly edges: Int32Array;
  readonly source: ScheduleSource;
  private readonly amounts: Float64Array;

  constructor({ ranks, cpus, nics, ops, words, edges }: ScheduleContent, source: ScheduleSource) {
    this.ranks = ranks;
    this.cpus = cpus;
    this.nics = nics;
    this.ops = ops;
    this.words = words;
    this.edges = edges;
    this.source = source;
    this.amounts = new Float64Array(words.buffer, words.byteOffset);
  }

  kind(op: number): OpKind {
    return (this.words[op * WORDS + Word.form] & 0xff) as OpKind;
  }
  cpu(op: number): number {
    return (this.words[op * WORDS + Word.form] >> 8) & 0xff;
  }
  nic(op: number): number {
    return (this.words[op * WORDS + Word.form] >> 16) & 0xff;
  }
  fanout(op: number): number {
    return this.words[op * WORDS + Word.form] >> 24;
  }
  rank(op: number): number {
    return this.words[op * WORDS + Word.rank];
  }
  /** May be ANY_SOURCE. */
  peer(op: number): number {
    return this.words[op * WORDS + Word.peer];
  }
  /** May be ANY_TAG. Tags from 2^31 up are negative here. */
  tag(op: number): number {
    return this.words[op * WORDS + Word.tag];
  }
  amount(op: number): number {
    return this.amounts[op * (WORDS / 2)];
  }
  /** The op's edges end where those of the next begin. */
  firstEdge(op: number): number {
    return this.words[op * WORDS + Word.firstEdge];
  }

  /** "ring.goal:12". A pattern has no lines, which is line 0. */
  describeLine(line: number): string {
    return line === 0 ? this.source.name : `${this.source.name}:${line}`;
  }
}
