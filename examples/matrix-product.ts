// C = A B on a grid of ranks, by SUMMA: for each panel of A's columns and B's rows, the owners broadcast along their
// grid row and column, and every rank adds the product to its block of C.
// usage: smpirun -np 6 matrix-product.ts [N]      N is rounded up so that the grid divides it
import { type CartComm, dimsCreate, SUM, subarray, view, world } from "smpi";

const [gridRows, gridColumns] = dimsCreate(world.size, 2);
const grid = (await world.createCart([gridRows, gridColumns])) as CartComm;
const row: CartComm = await grid.sub([false, true]);
const column: CartComm = await grid.sub([true, false]);

const panel: number = Math.ceil(Number(process.argv[2] ?? 120) / world.size);
const n: number = panel * world.size;
const [height, width] = [n / gridRows, n / gridColumns];
const [top, left] = [column.rank * height, row.rank * width];

/** This rank's block of a matrix. */
function block(entry: (i: number, j: number) => number): Float64Array {
  return Float64Array.from({ length: height * width }, (_, at) =>
    entry(top + Math.floor(at / width), left + (at % width)),
  );
}

const a: Float64Array = block((i, j) => (i + 2 * j) % 7);
const b: Float64Array = block((i, j) => (3 * i + j) % 5);
const c: Float64Array = block(() => 0);
const aPanel: Float64Array = new Float64Array(height * panel);
const bPanel: Float64Array = new Float64Array(panel * width);

for (let k = 0; k < n; k += panel) {
  const [aOwner, bOwner] = [Math.floor(k / width), Math.floor(k / height)];
  // A's panel is not consecutive in memory, so its owner copies it out through a derived datatype.
  if (row.rank === aOwner) {
    const columns = view(a, subarray([height, width], [height, panel], [0, k - left]));
    await row.sendrecv(columns, aOwner, 0, aPanel, aOwner, 0);
  }
  if (column.rank === bOwner) bPanel.set(b.subarray((k - top) * width, (k - top + panel) * width));
  await row.bcast(aPanel, aOwner);
  await column.bcast(bPanel, bOwner);
  for (let i = 0; i < height; i++) {
    for (let p = 0; p < panel; p++) {
      for (let j = 0; j < width; j++) c[i * width + j] += aPanel[i * panel + p] * bPanel[p * width + j];
    }
  }
}

const squares: number | undefined = await grid.reduceValue(
  c.reduce((total, entry) => total + entry * entry, 0),
  SUM,
);
if (grid.rank === 0)
  console.log(`${n} x ${n} on a ${gridRows} x ${gridColumns} grid: the squares of C sum to ${squares}`);
