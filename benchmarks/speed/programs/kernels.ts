// The programs of the sampling benchmark: kernels.ts MODE ARGUMENTS. Each prints simulated seconds, as JSON.
import { sampleGlobal, sampleLocal, world, wtime } from "smpi";

const [mode, ...words] = process.argv.slice(2);
const [first, second] = words.map(Number);

class Vector {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }

  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }
}

function smooth(cells: Float64Array): void {
  for (let i = 1; i < cells.length - 1; i++) cells[i] = Math.sqrt(1 + 0.25 * (cells[i - 1] + cells[i + 1]));
}

/** The whole loop's time, and that of one step in its second half. */
async function sampled(length: number, steps: number): Promise<number[]> {
  const cells = new Float64Array(length);
  const step = (): void => smooth(cells);
  const times = [0, 0];
  for (let round = 0; round < 100; round++) {
    const start = wtime();
    for (let i = 0; i < steps / 100; i++) {
      if (mode === "local") sampleLocal({ iterations: 5 }, step);
      else sampleGlobal({ iterations: 5 }, step);
    }
    times[round < 50 ? 0 : 1] += wtime() - start;
    await world.barrier();
  }
  return [times[0] + times[1], times[1] / (steps / 2)];
}

/** Rank 0 runs a kernel that allocates small instances. So do the others, or else each keeps `litter` objects a round. */
async function allocating(litter: number): Promise<number[]> {
  const ring = Array.from({ length: 64 }, (_, i) => new Vector(i, 1));
  const kept: Vector[][] = [];
  let charged = 0;
  for (let round = 0; round < 200; round++) {
    const start = wtime();
    if (world.rank > 0 && litter > 0) kept[round % 4] = Array.from({ length: litter }, (_, i) => new Vector(i, round));
    else for (let i = 0; i < 50_000; i++) ring[i & 63] = ring[(i + 1) & 63].plus(ring[i & 63]);
    charged += wtime() - start;
    await world.barrier();
  }
  return [charged];
}

const results = await world.gatherValue(mode === "allocating" ? await allocating(first) : await sampled(first, second));
if (results) console.log(JSON.stringify(results));
