import { Span } from "../src/mpi/span.ts";
import type { BlockSpan } from "./algorithm.ts";

/** Gives the part of a buffer that belongs to a rank, so that one algorithm serves an operation and its v form. */
export type BlockOf = (rank: number) => Span;

export function equalBlocks(data: Span, size: number): BlockOf {
  const length = data.length / size;
  return (rank) => data.slice(rank * length, length);
}

export function unequalBlocks({ data, counts, displacements }: BlockSpan): BlockOf {
  return (rank) => data.slice(displacements[rank], counts[rank]);
}

/** Consecutive pieces of a buffer. */
export class Pieces {
  private readonly data: Span;
  /** Where a piece begins, and so where the one before it ends. */
  private readonly startOf: (piece: number) => number;

  constructor(data: Span, startOf: (piece: number) => number) {
    this.data = data;
    this.startOf = startOf;
  }

  /** `count` pieces in a row. */
  at(first: number, count: number = 1): Span {
    const start = this.startOf(first);
    return this.data.slice(start, this.startOf(first + count) - start);
  }
}

/** Where pieces of these lengths begin if they follow each other, and lastly where they end. */
export function startsOf(counts: ArrayLike<number>): number[] {
  const starts = [0];
  for (let i = 0; i < counts.length; i++) starts.push(starts[i] + counts[i]);
  return starts;
}

/** Pieces of the given lengths. */
export function piecesOf(data: Span, counts: ArrayLike<number>): Pieces {
  const starts = startsOf(counts);
  return new Pieces(data, (piece) => starts[piece]);
}

/** Pieces of `length` elements, as far as the data goes; those after that are empty. */
export function fixedPieces(data: Span, length: number): Pieces {
  return new Pieces(data, (piece) => Math.min(piece * length, data.length));
}

/** Copies `source` to `target` so that its element `start` comes first, and those before it last. */
export function rotateInto(target: Span, source: Span, start: number): void {
  const rest = source.length - start;
  target.copyFrom(source.slice(start, rest));
  target.slice(rest, start).copyFrom(source.slice(0, start));
}

/** `data` with its element `start` first: a copy, unless that is its order already. */
export function rotated(data: Span, start: number): Span {
  if (start === 0) return data;
  const copy = data.scratch();
  rotateInto(copy, data, start);
  return copy;
}

/** Ranks may see one message as different types, so an algorithm that only moves data must cut it by bytes. */
export function asBytes(data: Span): Span {
  return new Span(Uint8Array, data.bytes(), 0, data.byteLength);
}

/** The length of one of `parts` equal pieces, rounded down to the grain of a reduction. */
export function shareOf(data: Span, parts: number, grain: number): number {
  const length = Math.floor(data.length / parts);
  return length - (length % grain);
}
