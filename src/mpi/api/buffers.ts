import type { IN_PLACE } from "../constants.ts";
import type { TypedArray } from "../span.ts";

/** A size with no memory behind it. */
export interface Phantom {
  readonly length: number;
  readonly byteLength: number;
}

/** A derived datatype, counted in elements of the array that it is laid over. */
export interface Datatype {
  /** How many elements it selects. */
  readonly size: number;
  /** From the start of one item to the start of the next. */
  readonly extent: number;
}

/** A datatype laid over an array. */
export interface View {
  readonly byteLength: number;
}

/** A buffer with one block a rank, for the v collectives. */
export interface Blocks {
  readonly counts: ArrayLike<number>;
}

/** A typed array carries its element type and count; its `subarray` gives an offset. */
export type MessageBuffer = TypedArray | Phantom | View;
export type InPlace = typeof IN_PLACE;
export type Source = MessageBuffer | InPlace;

/** A reduction operation: SUM, MAX and so on, or one from `createOp`. */
export interface Op {
  readonly commutative: boolean;
}

export interface OpOptions {
  /** Lets algorithms combine ranks in any order. Default false. */
  commutative?: boolean;
  /** Lets algorithms cut the buffer at multiples of this many elements. By default, the op sees whole buffers. */
  grain?: number;
}

/** An op, or an associative function whose `a` comes from the lower ranks. */
export type ValueOp<T> = Op | ((a: T, b: T) => T);
