import { type ArrayType, Span, type TypedArray } from "./span.ts";

const LARGEST_POOLED_BYTES = 1 << 20;
const MOST_POOLED_BYTES = 1 << 26;
/** What an array costs beside its elements. */
const ARRAY_OVERHEAD_BYTES = 200;

/** Keeps the copies of eager messages for use again: allocating one costs a hundred times more than filling it. */
export class CopyPool {
  /** By element type, then by the logarithm of the length. */
  private readonly shelves: Map<ArrayType, TypedArray[][]> = new Map();
  private pooledBytes: number = 0;

  /** A copy of `data` that stays as it is until it is given back. */
  copyOf(data: Span): Span {
    const { type, length } = data;
    if (data.array === null) return data;
    let array: TypedArray | undefined;
    if (data.byteLength > LARGEST_POOLED_BYTES) {
      array = new type(length);
    } else {
      const sizeClass = sizeClassOf(length);
      array = this.shelf(type, sizeClass).pop();
      if (array) this.pooledBytes -= array.byteLength + ARRAY_OVERHEAD_BYTES;
      else array = new type(1 << sizeClass);
    }
    const copy = new Span(type, array, 0, length);
    copy.copyFrom(data);
    return copy;
  }

  giveBack({ type, array, length, byteLength }: Span): void {
    if (array === null || byteLength > LARGEST_POOLED_BYTES || this.pooledBytes > MOST_POOLED_BYTES) return;
    this.pooledBytes += array.byteLength + ARRAY_OVERHEAD_BYTES;
    this.shelf(type, sizeClassOf(length)).push(array);
  }

  private shelf(type: ArrayType, sizeClass: number): TypedArray[] {
    let shelves = this.shelves.get(type);
    if (!shelves) {
      shelves = Array.from({ length: sizeClassOf(LARGEST_POOLED_BYTES) + 1 }, () => []);
      this.shelves.set(type, shelves);
    }
    return shelves[sizeClass];
  }
}

function sizeClassOf(length: number): number {
  return length <= 1 ? 0 : 32 - Math.clz32(length - 1);
}
