import { type Data, PackedSpan, wholeOf } from "../data/buffers.ts";
import { Span, type TypedArray } from "../span.ts";

/** The bytes of the program's memory that a buffer stands for. */
export class Region {
  /** All of the bytes lie in [start, end). */
  readonly start: number;
  readonly end: number;
  private readonly array: TypedArray;
  private readonly data: Data;
  private sortedRuns: number[] | undefined = undefined;

  private constructor(data: Data, array: TypedArray, firstByte: number, endByte: number) {
    const { byteOffset } = array;
    this.start = byteOffset + firstByte;
    this.end = byteOffset + endByte;
    this.array = array;
    this.data = data;
  }

  /** Undefined for data with no content: empty, phantom or folded. */
  static of(data: Data | null): Region | undefined {
    const span = data && wholeOf(data);
    if (data === null || span === null || span.array === null || span.length === 0) return undefined;
    if (span instanceof PackedSpan) {
      const { home, layout } = span;
      return new Region(data, home, layout.first * home.BYTES_PER_ELEMENT, layout.end * home.BYTES_PER_ELEMENT);
    }
    const firstByte = span.offset * span.elementBytes;
    return new Region(data, span.array, firstByte, firstByte + span.byteLength);
  }

  /** Slow in V8, so it is asked for last. */
  get memory(): ArrayBufferLike {
    return this.array.buffer;
  }

  /** The start and end of each run of bytes, in one list. Runs are ascending and disjoint. */
  get runs(): readonly number[] {
    this.sortedRuns ??= merge(this.listRuns());
    return this.sortedRuns;
  }

  overlaps(other: Region): boolean {
    if (this.end <= other.start || other.end <= this.start || this.memory !== other.memory) return false;
    return runsOverlap(this.runs, other.runs);
  }

  /** A copy of the present content. */
  snapshot(): Uint8Array {
    const { runs, memory } = this;
    const parts: Uint8Array[] = [];
    for (let i = 0; i < runs.length; i += 2) parts.push(new Uint8Array(memory, runs[i], runs[i + 1] - runs[i]));
    return Buffer.concat(parts);
  }

  private listRuns(): [number, number][] {
    const { data, start } = this;
    const span = wholeOf(data);
    const runs: [number, number][] = [];
    const unit = (span instanceof PackedSpan ? span.home : span.type).BYTES_PER_ELEMENT;
    const add = (first: number, length: number): void => {
      if (length > 0) runs.push([start + first * unit, start + (first + length) * unit]);
    };
    if (span instanceof PackedSpan) span.layout.walk(-span.layout.first, add);
    else if (data instanceof Span) add(0, data.length);
    else for (let i = 0; i < data.counts.length; i++) add(data.displacements[i], data.counts[i]);
    return runs;
  }
}

function runsOverlap(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i + 1] <= b[j]) i += 2;
    else if (b[j + 1] <= a[i]) j += 2;
    else return true;
  }
  return false;
}

function merge(runs: [number, number][]): number[] {
  const merged: number[] = [];
  for (const [start, end] of runs.sort((a, b) => a[0] - b[0])) {
    const last = merged.length - 1;
    if (last > 0 && start <= merged[last]) merged[last] = Math.max(merged[last], end);
    else merged.push(start, end);
  }
  return merged;
}

/** Whether two buffers share a byte. It makes nothing unless they lie in the same allocation. */
export function aliased(a: Data | null, b: Data | null): boolean {
  if (a === null || b === null) return false;
  const memory = memoryOf(wholeOf(a));
  if (memory === undefined || memory !== memoryOf(wholeOf(b))) return false;
  const [first, second] = [Region.of(a), Region.of(b)];
  return first !== undefined && second !== undefined && first.overlaps(second);
}

function memoryOf(span: Span): ArrayBufferLike | undefined {
  return (span instanceof PackedSpan ? span.home : span.array)?.buffer;
}
