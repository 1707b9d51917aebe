import { type ArrayType, ELEMENT_TYPES, Span, type TypedArray } from "./span.ts";

const LARGEST_POOLED_BYTES = 1 << 20;
const SIZE_CLASSES: number = sizeClassOf(LARGEST_POOLED_BYTES) + 1;
const MOST_POOLED_BYTES = 1 << 26;
/** What an array costs beside its elements. */
const ARRAY_OVERHEAD_BYTES = 200;

/** Keeps the copies of eager messages for use again: allocating one costs a hundred times more than filling it. */
export class CopyPool {
  /** By element type, then by the logarithm of the length. */
  private readonly shelves: TypedArray[][] = Array.from({ length: ELEMENT_TYPES.length * SIZE_CLASSES }, () => []);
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
      if (array !== undefined) this.pooledBytes -= costOf(data, sizeClass);
      else array = new type(1 << sizeClass);
    }
    const copy = new Span(type, array, 0, length);
    copy.copyFrom(data);
    return copy;
  }

  giveBack(copy: Span): void {
    if (copy.array === null || copy.byteLength > LARGEST_POOLED_BYTES || this.pooledBytes > MOST_POOLED_BYTES) return;
    const sizeClass = sizeClassOf(copy.length);
    this.pooledBytes += costOf(copy, sizeClass);
    this.shelf(copy.type, sizeClass).push(copy.array);
  }

  private shelf(type: ArrayType, sizeClass: number): TypedArray[] {
    return this.shelves[ELEMENT_TYPES.indexOf(type) * SIZE_CLASSES + sizeClass];
  }
}

function costOf({ elementBytes }: Span, sizeClass: number): number {
  return (elementBytes << sizeClass) + ARRAY_OVERHEAD_BYTES;
}

function sizeClassOf(length: number): number {
  return length <= 1 ? 0 : 32 - Math.clz32(length - 1);
}
