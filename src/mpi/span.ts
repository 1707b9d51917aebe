export type TypedArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

export type ArrayType<T extends TypedArray = TypedArray> = {
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
};

/** The commonest first. */
export const ELEMENT_TYPES: readonly ArrayType[] = [
  Float64Array,
  Uint8Array,
  Int32Array,
  Float32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8ClampedArray,
];

/** The memory behind `sharedMalloc`. Its content is undefined, so messages need not copy it. */
export class FoldedBuffer extends ArrayBuffer {
  /** Asking an array for its buffer is slow, and most programs fold nothing. */
  private static anyMade: boolean = false;

  constructor(bytes: number) {
    super(bytes);
    FoldedBuffer.anyMade = true;
  }

  static holds(array: TypedArray): boolean {
    return FoldedBuffer.anyMade && array.buffer instanceof FoldedBuffer;
  }
}

/** V8 finds BYTES_PER_ELEMENT slowly, and as a double, which would box every size computed from it. */
function elementBytesOf(type: ArrayType): number {
  if (type === Uint8Array) return 1;
  return type === Float64Array ? 8 : type.BYTES_PER_ELEMENT | 0;
}

/** Up to this many elements, a loop is faster than making the view that `set` needs. */
const LOOP_LIMIT = 24;

/** Consecutive elements of one type: the only form of data below the MPI calls. */
export class Span {
  /** One of the built-in constructors, never a subclass such as Buffer. */
  readonly type: ArrayType;
  /** Null for phantom and folded data, which has a size and no content. */
  readonly array: TypedArray | null;
  /** In elements from the start of `array`. */
  readonly offset: number;
  readonly length: number;

  constructor(type: ArrayType, array: TypedArray | null, offset: number, length: number) {
    this.type = type;
    this.array = array;
    this.offset = offset;
    this.length = length;
  }

  get elementBytes(): number {
    return elementBytesOf(this.type);
  }

  get byteLength(): number {
    return this.length * elementBytesOf(this.type);
  }

  /** A part of the same memory. */
  slice(start: number, length: number): Span {
    return new Span(this.type, this.array, this.offset + start, length);
  }

  /** New working memory of the same type; without content if this has none. */
  scratch(length: number = this.length): Span {
    return new Span(this.type, this.array && new this.type(length), 0, length);
  }

  /** Exactly these elements, as an array on the same memory. */
  elements(): TypedArray | null {
    const { array, offset, length } = this;
    return array === null || length === array.length ? array : array.subarray(offset, offset + length);
  }

  /** Exactly these bytes, as an array on the same memory. */
  bytes(): Uint8Array | null {
    const { array } = this;
    if (array === null) return null;
    return new Uint8Array(array.buffer, array.byteOffset + this.offset * this.elementBytes, this.byteLength);
  }

  /** Copies all of `source`, which must fit, to the start of this span. Different types are copied as bytes. */
  copyFrom(source: Span): void {
    const to = this.array;
    const from = source.array;
    if (to === null || from === null || (to === from && this.offset === source.offset)) return;
    if (this.type !== source.type) (this.bytes() as Uint8Array).set(source.bytes() as Uint8Array);
    else if (source.length > LOOP_LIMIT || to === from) to.set(source.elements() as never, this.offset);
    else for (let i = 0; i < source.length; i++) to[this.offset + i] = from[source.offset + i];
  }
}

/** A message of no bytes. */
export const EMPTY: Span = new Span(Uint8Array, null, 0, 0);
