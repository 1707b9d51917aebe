// Heat spreading over a square plate with cold edges: a 5-point stencil on a 2D grid of ranks, which exchange halos.
// The result is the same, to the last bit, on any number of ranks.
// usage: smpirun -np 64 heat.ts [CELLS_A_SIDE] [STEPS]
import {
  abort,
  type CartComm,
  dimsCreate,
  MAX,
  type Request,
  SUM,
  type View,
  vector,
  view,
  waitAll,
  world,
} from "smpi";

const [side = 512, steps = 100] = process.argv.slice(2).map(Number);
if (!Number.isInteger(side) || !Number.isInteger(steps) || side < 1 || steps < 0) {
  if (world.rank === 0) console.error("usage: heat.ts [CELLS_A_SIDE] [STEPS]");
  await world.barrier();
  abort(2);
}

/** The explicit scheme is stable up to 1/4. */
const DIFFUSION = 0.2;

/** A rank's part of the plate. It is stored row by row, inside a border of one cell: the halo. */
interface Tile {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly columns: number;
}

function tileOf(grid: CartComm): Tile {
  const edge = (axis: number, offset: number): number =>
    Math.floor(((grid.coords()[axis] + offset) * side) / grid.dims[axis]);
  const [top, left] = [edge(0, 0), edge(1, 0)];
  return { top, left, rows: edge(0, 1) - top, columns: edge(1, 1) - left };
}

/** A warm spot off the centre, with 100 degrees in its middle. */
function initialCells({ top, left, rows, columns }: Tile): Float64Array {
  const cells = new Float64Array((rows + 2) * (columns + 2));
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const [y, x] = [(top + i + 0.5) / side - 0.2, (left + j + 0.5) / side - 0.4];
      cells[(i + 1) * (columns + 2) + j + 1] = Math.max(0, 100 - 2000 * (x * x + y * y));
    }
  }
  return cells;
}

/** At the plate's edge the neighbour is PROC_NULL, so that side of the halo stays cold. */
function exchangeHalos(grid: CartComm, { rows, columns }: Tile, cells: Float64Array): Request[] {
  const stride = columns + 2;
  const lines = [
    { last: rows, at: (i: number): Float64Array => cells.subarray(i * stride + 1, (i + 1) * stride - 1) },
    { last: columns, at: (j: number): View => view(cells.subarray(stride + j), vector(rows, 1, stride)) },
  ];
  return lines.flatMap(({ last, at }, axis) => {
    const { source: before, dest: after } = grid.shift(axis, 1);
    return [
      grid.irecv(at(0), before),
      grid.irecv(at(last + 1), after),
      grid.isend(at(1), before),
      grid.isend(at(last), after),
    ];
  });
}

function diffuse({ rows, columns }: Tile, from: Float64Array, to: Float64Array): void {
  const stride = columns + 2;
  for (let i = 1; i <= rows; i++) {
    for (let at = i * stride + 1; at <= i * stride + columns; at++) {
      to[at] =
        from[at] + DIFFUSION * (from[at - 1] + from[at + 1] + from[at - stride] + from[at + stride] - 4 * from[at]);
    }
  }
}

/** In millionths of a degree: sums of whole numbers do not depend on their order, as sums of floats do. */
function measure({ rows, columns }: Tile, cells: Float64Array): { total: bigint; hottest: number } {
  let [total, hottest] = [0n, 0];
  for (let i = 1; i <= rows; i++) {
    let rowTotal = 0;
    for (let at = i * (columns + 2) + 1, end = at + columns; at < end; at++) {
      rowTotal += Math.round(cells[at] * 1e6);
      hottest = Math.max(hottest, cells[at]);
    }
    total += BigInt(rowTotal);
  }
  return { total, hottest };
}

// A tile needs at least one cell, so on a small plate some ranks stay out.
const grid: CartComm | null = await world.createCart(dimsCreate(world.size, 2).map((ranks) => Math.min(ranks, side)));
if (grid !== null) {
  const tile = tileOf(grid);
  let cells = initialCells(tile);
  let next: Float64Array = new Float64Array(cells.length);
  for (let step = 0; step < steps; step++) {
    await waitAll(exchangeHalos(grid, tile, cells));
    diffuse(tile, cells, next);
    [cells, next] = [next, cells];
  }
  const mine = measure(tile, cells);
  const total = await grid.reduceValue(mine.total, SUM);
  const hottest = await grid.reduceValue(mine.hottest, MAX);
  if (grid.rank === 0) {
    const mean = Number(total) / 1e6 / side ** 2;
    console.log(`${side} x ${side} cells after ${steps} steps: mean temperature ${mean}, hottest ${hottest}`);
  }
}
