import type { Block } from "./block.ts";

/** The weights of a point, and of its 6 face, 12 edge and 8 corner neighbours. */
export type Stencil = readonly [number, number, number, number];

// A 27-point stencil is three slices across x. Neighbouring points share slices, so each is summed only once.

/** The four points beside point i in its slice. */
function sides(a: Float64Array, i: number, row: number, plane: number): number {
  return a[i - row] + a[i + row] + a[i - plane] + a[i + plane];
}

/** The four points diagonal to point i in its slice. */
function diagonals(a: Float64Array, i: number, row: number, plane: number): number {
  return a[i - row - plane] + a[i + row - plane] + a[i - row + plane] + a[i + row + plane];
}

/** result = base + stencil applied to a, on the owned points. The result may be `base`. */
export function addStencil(
  result: Float64Array,
  base: Float64Array,
  stencil: Stencil,
  a: Float64Array,
  block: Block,
): void {
  const [centre, face, edge, corner] = stencil;
  const [nx, ny, nz] = block.axes.map(({ count }) => count);
  const { row, plane } = block;
  for (let z = 1; z <= nz; z++) {
    for (let y = 1; y <= ny; y++) {
      const start = z * plane + y * row;
      // The sums for the point before i, which lacks its last slice, and for point i, which has only its first.
      let previous = 0;
      let current = 0;
      for (let i = start; i <= start + nx + 1; i++) {
        const side = sides(a, i, row, plane);
        const diagonal = diagonals(a, i, row, plane);
        const asOuterSlice = face * a[i] + edge * side + corner * diagonal;
        if (i > start + 1) result[i - 1] = base[i - 1] + (previous + asOuterSlice);
        previous = current + (centre * a[i] + face * side + edge * diagonal);
        current = asOuterSlice;
      }
    }
  }
}

/** Along each axis, coarse index j lies on fine index 2j − offset. The offset is 1 where a rank owns one fine point. */
function offsetsOf(coarse: Block, fine: Block): number[] {
  return fine.axes.map(({ first }, axis) => first - 2 * coarse.axes[axis].first);
}

function weighSlice(a: Float64Array, i: number, row: number, plane: number): number {
  return a[i] / 2 + sides(a, i, row, plane) / 4 + diagonals(a, i, row, plane) / 8;
}

/** Gives each coarse point the stencil (1/2, 1/4, 1/8, 1/16) around the fine point that it lies on. */
export function restrict(coarse: Float64Array, coarseBlock: Block, fine: Float64Array, fineBlock: Block): void {
  if (coarseBlock.isEmpty) return;
  const [nx, ny, nz] = coarseBlock.axes.map(({ count }) => count);
  const [dx, dy, dz] = offsetsOf(coarseBlock, fineBlock);
  const { row, plane } = fineBlock;
  for (let z = 1; z <= nz; z++) {
    for (let y = 1; y <= ny; y++) {
      const start = z * coarseBlock.plane + y * coarseBlock.row;
      let i = (2 * z - dz) * plane + (2 * y - dy) * row + 2 - dx;
      let before = weighSlice(fine, i - 1, row, plane);
      for (let x = 1; x <= nx; x++, i += 2) {
        const after = weighSlice(fine, i + 1, row, plane);
        coarse[start + x] = weighSlice(fine, i, row, plane) + (before + after) / 2;
        before = after;
      }
    }
  }
}

/** Adds the trilinear interpolation of the coarse points to the fine ones, ghosts included. */
export function interpolate(fine: Float64Array, fineBlock: Block, coarse: Float64Array, coarseBlock: Block): void {
  if (coarseBlock.isEmpty) return;
  const [nx, ny, nz] = fineBlock.axes.map(({ count }) => count + 2);
  const [dx, dy, dz] = offsetsOf(coarseBlock, fineBlock);
  const { row, plane } = coarseBlock;
  const line = new Float64Array(row);
  // A fine index f lies between the coarse indices f >> 1 and (f + 1) >> 1, which may be the same.
  for (let z = 0; z < nz; z++) {
    const back = ((z + dz) >> 1) * plane;
    const front = ((z + dz + 1) >> 1) * plane;
    for (let y = 0; y < ny; y++) {
      const low = ((y + dy) >> 1) * row;
      const high = ((y + dy + 1) >> 1) * row;
      for (let x = 0; x < row; x++) {
        line[x] = coarse[back + low + x] + coarse[back + high + x] + coarse[front + low + x] + coarse[front + high + x];
      }
      const start = z * fineBlock.plane + y * fineBlock.row;
      for (let x = 0; x < nx; x++) fine[start + x] += (line[(x + dx) >> 1] + line[(x + dx + 1) >> 1]) / 8;
    }
  }
}

/** The sum of the squares of the owned points, and their largest magnitude. */
export function measure(a: Float64Array, block: Block): { squares: number; largest: number } {
  const [nx, ny, nz] = block.axes.map(({ count }) => count);
  let squares = 0;
  let largest = 0;
  for (let z = 1; z <= nz; z++) {
    for (let y = 1; y <= ny; y++) {
      const start = z * block.plane + y * block.row;
      for (let i = start + 1; i <= start + nx; i++) {
        squares += a[i] * a[i];
        if (Math.abs(a[i]) > largest) largest = Math.abs(a[i]);
      }
    }
  }
  return { squares, largest };
}
