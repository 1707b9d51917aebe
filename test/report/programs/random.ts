// A random mix of blocking, non-blocking and collective calls, the same for the same seed.
// usage: random.ts SEED ROUNDS SCALE_OF_THE_COMPUTATION
import { compute, SUM, sleep, waitAll, waitAny, world } from "smpi";

const [seed, rounds, scale] = process.argv.slice(2).map(Number);
const { rank, size } = world;

function generator(state) {
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
const [common, own] = [generator(seed), generator(Math.imul(seed + rank + 1, 0x9e3779b1))];
const work = () => compute(scale * 3e6 * own());

const moves = [
  (out, into, next, previous) => world.sendrecv(out, next, 0, into, previous, 0),
  async (out, into, next, previous) => {
    const requests = [world.isend(out, next)];
    await work();
    requests.push(world.irecv(into, previous));
    await work();
    await waitAll(requests);
  },
  async (out, into, next, previous) => {
    const requests = [world.issend(out, next), world.irecv(into, previous)];
    await waitAny(requests);
    await work();
    await waitAny(requests);
  },
  async (out, into, next, previous) => {
    const request = world.isend(out, next);
    await world.probe(previous);
    await work();
    await world.recv(into, previous);
    await request.wait();
  },
  async (out, into) => {
    if (rank > 0) await world.recv(into, rank - 1);
    if (rank < size - 1) await world.send(out, rank + 1);
  },
  async (out, into) => {
    const request = world.iallreduce(out, into, SUM);
    await work();
    await request.wait();
  },
  (out, _into, next) => world.bcast(out, (next - rank + size) % size),
  (out, into) => world.reduce(out, into, SUM),
  () => world.barrier(),
  () => sleep(1e-3 * own()),
  () => new Promise((resolve) => setTimeout(resolve, 1)),
];

for (let round = 0; round < rounds; round++) {
  const length = Math.floor(100_000 * common() ** 4);
  const distance = 1 + Math.floor(common() * (size - 1));
  const move = moves[Math.floor(common() * moves.length)];
  await work();
  await move(new Uint8Array(length), new Uint8Array(length), (rank + distance) % size, (rank - distance + size) % size);
}
