// The run in report.png: a stencil over strips of a mesh, one of which has been refined.
import { compute, SUM, waitAll, world } from "smpi";

const { rank, size } = world;
const cells = rank === 7 ? 2.4e6 : 1e6 + 5e4 * (rank % 4);
const neighbours = [rank - 1, rank + 1].filter((peer) => peer >= 0 && peer < size);
const edge = new Float64Array(40_000);

for (let step = 1; step <= 6; step++) {
  await compute(12 * cells);
  const halos = neighbours.map((peer) => world.irecv(new Float64Array(edge.length), peer));
  await waitAll([...halos, ...neighbours.map((peer) => world.isend(edge, peer))]);
  if (step % 3 === 0) await world.allreduceValue(0, SUM);
}
