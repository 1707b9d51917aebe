import type { Datatype } from "../api/buffers.ts";
import { checkCount, checkInteger, checkList, copyCounts, invalid } from "../arguments.ts";
import { MpiError } from "../errors.ts";

/** Calls `visit` for each run of consecutive elements, in the order of sending, with the layout placed at `origin`. */
type Walk = (origin: number, visit: (start: number, length: number) => void) => void;

interface Shape {
  /** Elements selected. */
  readonly size: number;
  /** From the start of one item to the start of the next. */
  readonly extent: number;
  readonly lowerBound: number;
  /** The selected elements lie in [first, end), which `resized` does not change. */
  readonly first: number;
  readonly end: number;
  /** The selection is all of [first, end), in order. */
  readonly dense: boolean;
}

/** A derived datatype. Its runs are computed as they are walked, so it takes no memory in proportion to its size. */
export class Layout implements Datatype, Shape {
  readonly size: number;
  readonly extent: number;
  readonly lowerBound: number;
  readonly first: number;
  readonly end: number;
  readonly dense: boolean;
  readonly walk: Walk;

  constructor(shape: Shape, walk: Walk) {
    this.size = shape.size;
    this.extent = shape.extent;
    this.lowerBound = shape.lowerBound;
    this.first = shape.first;
    this.end = shape.end;
    this.dense = shape.dense;
    this.walk = shape.dense ? (origin, visit): void => visit(origin + shape.first, shape.size) : walk;
  }
}

function consecutive(size: number): Layout {
  return new Layout({ size, extent: size, lowerBound: 0, first: 0, end: size, dense: true }, () => {});
}

const NOTHING: Layout = consecutive(0);
const ELEMENT: Layout = consecutive(1);

export function layoutOf(datatype: Datatype): Layout {
  if (datatype instanceof Layout) return datatype;
  throw invalid("MPI_ERR_TYPE", "the datatype", datatype, "made by vector, indexed, subarray, contiguous or resized");
}

/** `count` copies of `item`, `step` elements apart. */
function repeat(item: Layout, count: number, step: number): Layout {
  if (count === 0) return NOTHING;
  if (count === 1) return item;
  const reach = (count - 1) * step;
  const shape = {
    size: count * item.size,
    extent: item.extent + Math.abs(reach),
    lowerBound: item.lowerBound + Math.min(0, reach),
    first: item.first + Math.min(0, reach),
    end: item.end + Math.max(0, reach),
    dense: item.dense && step === item.size,
  };
  return new Layout(shape, (origin, visit) => {
    for (let i = 0; i < count; i++) item.walk(origin + i * step, visit);
  });
}

/** `count` items in a row. Here and below, an item is one element unless `item` gives another datatype. */
export function contiguous(count: number, item: Datatype = ELEMENT): Datatype {
  const base = layoutOf(item);
  return repeat(base, checkCount(count, "the count"), base.extent);
}

/** `count` blocks of `blockLength` items, whose starts are `stride` items apart: a column of a matrix, say. */
export function vector(count: number, blockLength: number, stride: number, item: Datatype = ELEMENT): Datatype {
  const block = layoutOf(contiguous(checkCount(blockLength, "the block length"), item));
  checkCount(count, "the count");
  return repeat(block, blockLength === 0 ? 0 : count, checkInteger(stride, "the stride") * item.extent);
}

/** Blocks of any length at any place, both counted in items. */
export function indexed(
  blockLengths: ArrayLike<number>,
  displacements: ArrayLike<number>,
  item: Datatype = ELEMENT,
): Datatype {
  const lengths = copyCounts(blockLengths, "blockLengths");
  checkList(displacements, "displacements", lengths.length, "block");
  const parts = lengths
    .map((length, i) => ({
      block: layoutOf(contiguous(length, item)),
      offset: checkInteger(displacements[i], "a displacement") * item.extent,
    }))
    .filter(({ block }) => block.size > 0);
  if (parts.length === 0) return NOTHING;
  let [size, lowerBound, upperBound, first, end] = [0, Infinity, -Infinity, Infinity, -Infinity];
  for (const { block, offset } of parts) {
    size += block.size;
    lowerBound = Math.min(lowerBound, offset + block.lowerBound);
    upperBound = Math.max(upperBound, offset + block.lowerBound + block.extent);
    first = Math.min(first, offset + block.first);
    end = Math.max(end, offset + block.end);
  }
  return new Layout(
    { size, extent: upperBound - lowerBound, lowerBound, first, end, dense: false },
    (origin, visit) => {
      for (const { block, offset } of parts) block.walk(origin + offset, visit);
    },
  );
}

/** The box of shape `subsizes` at `starts` in a row-major array of shape `sizes`. Its extent is the whole array. */
export function subarray(sizes: ArrayLike<number>, subsizes: ArrayLike<number>, starts: ArrayLike<number>): Datatype {
  const whole = copyCounts(sizes, "sizes");
  const part = copyCounts(subsizes, "subsizes", whole.length, "dimension");
  const corner = copyCounts(starts, "starts", whole.length, "dimension");
  let [box, offset, step] = [ELEMENT, 0, 1];
  for (let axis = whole.length - 1; axis >= 0; axis--) {
    if (corner[axis] + part[axis] > whole[axis]) {
      const found = `start ${corner[axis]} and subsize ${part[axis]} pass the size, ${whole[axis]}`;
      throw new MpiError("MPI_ERR_ARG", `in dimension ${axis} of the subarray, ${found}`);
    }
    box = repeat(box, part[axis], step);
    offset += corner[axis] * step;
    step *= whole[axis];
  }
  const shape = { ...box, extent: step, lowerBound: 0, first: offset + box.first, end: offset + box.end };
  return new Layout(shape, (origin, visit) => box.walk(origin + offset, visit));
}

/** The same elements, with successive items `extent` elements apart: an extent of 1 puts columns side by side. */
export function resized(datatype: Datatype, lowerBound: number, extent: number): Datatype {
  const base = layoutOf(datatype);
  checkInteger(lowerBound, "the lower bound");
  return new Layout({ ...base, lowerBound, extent: checkCount(extent, "the extent", "MPI_ERR_ARG") }, base.walk);
}
