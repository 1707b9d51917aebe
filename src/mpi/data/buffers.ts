import type { BlockSpan } from "../../../collectives/algorithm.ts";
import type { Blocks, Datatype, MessageBuffer, Phantom, View } from "../api/buffers.ts";
import { checkCount, copyCounts, invalid } from "../arguments.ts";
import { MpiError } from "../errors.ts";
import { type ArrayType, ELEMENT_TYPES, EMPTY, FoldedBuffer, Span, type TypedArray } from "../span.ts";
import { contiguous, indexed, type Layout, layoutOf } from "./datatypes.ts";

/** The built-in type of a typed array, or undefined for anything else. */
function typeOf(array: unknown): ArrayType | undefined {
  if (array instanceof Float64Array) return Float64Array;
  if (array instanceof Uint8Array) return Uint8Array;
  if (!ArrayBuffer.isView(array)) return undefined;
  // The tag also tells the type of an array from another realm.
  const name = (array as TypedArray)[Symbol.toStringTag];
  return ELEMENT_TYPES.find((type) => nameOf(type) === name);
}

export function nameOf(type: ArrayType): string {
  return (type as unknown as { name: string }).name;
}

/** "3 Float64 elements", or "24 bytes". */
export function describeElements(count: number, type: ArrayType): string {
  const noun = type === Uint8Array ? "byte" : `${nameOf(type).replace("Array", "")} element`;
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

class PhantomBuffer implements Phantom {
  readonly span: Span;

  constructor(span: Span) {
    this.span = span;
  }

  get length(): number {
    return this.span.length;
  }

  get byteLength(): number {
    return this.span.byteLength;
  }
}

/** Phantoms never change, so a million ranks that ask for the same can share it. */
let lastPhantom: PhantomBuffer = new PhantomBuffer(EMPTY);

/** A size with no memory behind it: it costs network time, and nothing is copied. May exceed 4 GiB. */
export function phantom(length: number, type: ArrayType = Uint8Array): Phantom {
  const builtIn = ELEMENT_TYPES.includes(type)
    ? type
    : ELEMENT_TYPES.find((base) => Object.prototype.isPrototypeOf.call(base, type));
  if (builtIn === undefined) throw invalid("MPI_ERR_TYPE", "a phantom's type", type, "a class such as Float64Array");
  checkCount(length, "a phantom's length");
  if (lastPhantom.span.type !== builtIn || lastPhantom.length !== length) {
    lastPhantom = new PhantomBuffer(new Span(builtIn, null, 0, length));
  }
  return lastPhantom;
}

class ArrayView implements View {
  readonly whole: Span;
  readonly item: Layout;
  readonly layout: Layout;

  constructor(whole: Span, item: Layout, layout: Layout) {
    if (layout.size > 0 && (layout.first < 0 || layout.end > whole.length)) {
      const reach = `the datatype reaches elements ${layout.first} to ${layout.end - 1}`;
      throw new MpiError("MPI_ERR_BUFFER", `${reach}, but the array has length ${whole.length}`);
    }
    this.whole = whole;
    this.item = item;
    this.layout = layout;
  }

  get byteLength(): number {
    return this.layout.size * this.whole.elementBytes;
  }

  toSpan(): Span {
    const { whole, layout } = this;
    if (layout.dense || whole.array === null) return whole.slice(layout.size > 0 ? layout.first : 0, layout.size);
    const packed = new whole.type(layout.size);
    const from = whole.array;
    let next = 0;
    layout.walk(0, (start, length) => {
      for (let i = start; i < start + length; i++) packed[next++] = from[i];
    });
    return new PackedSpan(whole.type, packed, from, layout);
  }
}

/** `count` items of `datatype`, laid over `array`. */
export function view(array: TypedArray, datatype: Datatype, count: number = 1): View {
  if (typeOf(array) === undefined) throw invalid("MPI_ERR_BUFFER", "a view's array", array, "a typed array");
  return new ArrayView(spanOf(array, "a view's array"), layoutOf(datatype), layoutOf(contiguous(count, datatype)));
}

/** A consecutive copy of the elements that `layout` selects in `home`. */
export class PackedSpan extends Span {
  readonly home: TypedArray;
  readonly layout: Layout;

  constructor(type: ArrayType, packed: TypedArray, home: TypedArray, layout: Layout) {
    super(type, packed, 0, packed.length);
    this.home = home;
    this.layout = layout;
  }

  /** Copies the elements back. Those that no message has changed still hold what was packed. */
  unpack(): void {
    const { home } = this;
    const from = new (typeOf(home) as typeof Float64Array)((this.array as TypedArray).buffer as ArrayBuffer);
    let next = 0;
    this.layout.walk(0, (start, length) => {
      for (let i = start; i < start + length; i++) home[i] = from[next++];
    });
  }
}

/** `what` names the argument in an error. */
export function spanOf(buffer: MessageBuffer | symbol | null, what: string): Span {
  const type = typeOf(buffer);
  if (type !== undefined) {
    const array = buffer as TypedArray;
    return new Span(type, FoldedBuffer.holds(array) ? null : array, 0, array.length);
  }
  if (buffer instanceof PhantomBuffer) return buffer.span;
  if (buffer instanceof ArrayView) return buffer.toSpan();
  const isValue = buffer !== null && buffer !== undefined && typeof buffer !== "symbol";
  const hint = isValue && !(buffer instanceof BlockList) ? "; the ...Value calls take other values" : "";
  throw invalid("MPI_ERR_BUFFER", what, buffer, `a typed array, a view or a phantom${hint}`);
}

/** The same memory, counted in bytes. */
export function asBytes(span: Span): Span {
  const bytes = span.bytes();
  if (span instanceof PackedSpan) return new PackedSpan(Uint8Array, bytes as Uint8Array, span.home, span.layout);
  return new Span(Uint8Array, bytes, 0, span.byteLength);
}

class BlockList implements Blocks {
  readonly buffer: MessageBuffer;
  readonly counts: ArrayLike<number>;
  readonly displacements: ArrayLike<number> | undefined;

  constructor(buffer: MessageBuffer, counts: ArrayLike<number>, displacements: ArrayLike<number> | undefined) {
    this.buffer = buffer;
    this.counts = counts;
    this.displacements = displacements;
  }
}

/**
 * One block a rank, for the v collectives. Displacements default to packed. Both lists count elements, or over a view,
 * items of its datatype; they are read when a collective is called.
 */
export function blocks(buffer: MessageBuffer, counts: ArrayLike<number>, displacements?: ArrayLike<number>): Blocks {
  return new BlockList(buffer, counts, displacements);
}

/** Where each block starts if none is followed by a gap. */
export function packedDisplacements(counts: ArrayLike<number>): number[] {
  let next = 0;
  return Array.from(counts, (count) => {
    next += count;
    return next - count;
  });
}

export function blockSpanOf(list: Blocks | symbol | null, size: number, what: string): BlockSpan {
  if (!(list instanceof BlockList)) throw invalid("MPI_ERR_BUFFER", what, list, "made by blocks(buffer, counts)");
  const { buffer } = list;
  const counts = copyCounts(list.counts, "counts", size);
  const displacements = list.displacements
    ? copyCounts(list.displacements, "displacements", size)
    : packedDisplacements(counts);
  if (buffer instanceof ArrayView) {
    const { whole, item } = buffer;
    const data = new ArrayView(whole, item, layoutOf(indexed(counts, displacements, item))).toSpan();
    const elements = counts.map((count) => count * item.size);
    return { data, counts: elements, displacements: packedDisplacements(elements) };
  }
  const data = spanOf(buffer, what);
  for (let i = 0; i < size; i++) {
    // An empty block may be placed anywhere.
    if (counts[i] === 0) displacements[i] = Math.min(displacements[i], data.length);
    if (displacements[i] + counts[i] <= data.length) continue;
    const block = `block ${i} covers elements ${displacements[i]} to ${displacements[i] + counts[i] - 1}`;
    throw new MpiError("MPI_ERR_BUFFER", `${block}, but ${what} has length ${data.length}`);
  }
  return { data, counts, displacements };
}

/** A buffer of a call, once resolved. */
export type Data = Span | BlockSpan;

export function wholeOf(data: Data): Span {
  return data instanceof Span ? data : data.data;
}

export function blockOf({ data, counts, displacements }: BlockSpan, rank: number): Span {
  return data.slice(displacements[rank], counts[rank]);
}

export function copyOf(span: Span): Span {
  const copy = span.scratch();
  copy.copyFrom(span);
  return copy;
}
