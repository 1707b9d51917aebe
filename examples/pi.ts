// Pi as the integral of 4 / (1 + x²) over [0, 1], by the midpoint rule: a broadcast, local work and a reduction.
// usage: smpirun -np 8 pi.ts [INTERVALS]
import { SUM, world } from "smpi";

const { rank, size } = world;
const intervals: number = await world.bcastValue(rank === 0 ? Number(process.argv[2] ?? 1e6) : undefined);

let area = 0;
for (let i = rank; i < intervals; i += size) {
  const x = (i + 0.5) / intervals;
  area += 4 / (1 + x * x) / intervals;
}

const pi: number | undefined = await world.reduceValue(area, SUM);
if (pi !== undefined) console.log(`pi is about ${pi.toFixed(10)}`);
