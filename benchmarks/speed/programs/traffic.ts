// Communication with no real computation, so that a run's wall time is the simulator's. traffic.c is its twin.
// usage: traffic.ts PATTERN BYTES ROUNDS FLOPS      Prints the time at which the last rank ends.
import { ANY_SOURCE, compute, MAX, type Request, SUM, sharedMalloc, waitAll, world, wtime } from "smpi";

const FOLDED_FROM = 65536;
const { rank, size } = world;
const [pattern, ...numbers] = process.argv.slice(2);
const [bytes, rounds, flops] = numbers.map(Number);
const blocks: number = pattern === "halo" ? 4 : pattern === "alltoall" ? size : 1;
const outgoing: Uint8Array = allocate(blocks * bytes);
const incoming: Uint8Array = allocate((pattern === "incast" && rank === 0 ? size : blocks) * bytes);

function allocate(length: number): Uint8Array {
  return length < FOLDED_FROM ? new Uint8Array(length) : sharedMalloc(Uint8Array, length);
}

/** From 0 to 1, and the same in C. */
function scatter(round: number): number {
  return (((rank * 7919 + round * 6073) % 10007) ** 2 % 10007) / 10007;
}

function block(buffer: Uint8Array, index: number): Uint8Array {
  return buffer.subarray(index * bytes, (index + 1) * bytes);
}

function around(distance: number): number {
  return (rank + size + distance) % size;
}

async function pingpong(): Promise<void> {
  if (rank === 0) await world.send(outgoing, 1);
  await world.recv(incoming, 1 - rank);
  if (rank === 1) await world.send(outgoing, 0);
}

/** The four neighbours on a grid that is wound into a helix. */
function halo(): Promise<unknown> {
  const width = Math.floor(Math.sqrt(size));
  const distances = [1, -1, width, -width];
  const requests: Request[] = distances.map((distance, i) => world.irecv(block(incoming, i), around(-distance), i));
  for (let i = 0; i < 4; i++) requests.push(world.isend(block(outgoing, i), around(distances[i]), i));
  return waitAll(requests);
}

function incast(): Promise<unknown> {
  if (rank > 0) return world.ssend(outgoing, 0);
  return waitAll(Array.from({ length: size - 1 }, (_, i) => world.irecv(block(incoming, i + 1), i + 1)));
}

async function workers(): Promise<void> {
  if (rank > 0) {
    await world.send(outgoing, 0);
    await world.recv(incoming, 0);
    return;
  }
  for (let i = 1; i < size; i++) await world.send(outgoing, (await world.recv(incoming, ANY_SOURCE)).source);
}

/** Messages of many sizes, to a partner that changes every round. */
function shift(round: number): Promise<unknown> {
  const distance = 1 + ((round * 389) % (size - 1));
  const message = outgoing.subarray(0, 1 + Math.floor(scatter(round + 1) ** 2 * (bytes - 1)));
  return world.sendrecv(message, around(distance), 0, incoming, around(-distance), 0);
}

const PATTERNS: Record<string, (round: number) => Promise<unknown>> = {
  pingpong,
  halo,
  incast,
  workers,
  shift,
  ring: (): Promise<unknown> => world.sendrecv(outgoing, around(1), 0, incoming, around(-1), 0),
  bcast: (round: number): Promise<void> => world.bcast(outgoing, round % size),
  allreduce: (): Promise<void> => world.allreduce(outgoing, incoming, SUM),
  alltoall: (): Promise<void> => world.alltoall(outgoing, incoming),
};

const communicate = PATTERNS[pattern];
for (let round = 0; round < rounds; round++) {
  if (flops > 0 && (rank > 0 || pattern !== "workers")) await compute(flops * (1 + scatter(round)));
  await communicate(round);
}
const last = new Float64Array(1);
await world.reduce(Float64Array.of(wtime()), last, MAX);
if (rank === 0) console.log(last[0]);
