// Every kind of call whose recording takes care, with uneven work between, so that a slip shows in the finish times.
import {
  ANY_SOURCE,
  ANY_TAG,
  blocks,
  compute,
  createOp,
  IN_PLACE,
  MAXLOC,
  PROC_NULL,
  phantom,
  SUM,
  sleep,
  testAll,
  testAny,
  waitAll,
  waitAny,
  waitSome,
  world,
  wtime,
} from "smpi";

const { rank, size } = world;
const [left, right] = [(rank + size - 1) % size, (rank + 1) % size];
const [small, large] = [phantom(1000), phantom(300_000)];
const doubles = (count) => new Float64Array(count);
let round = 0;
const work = () => compute(1e5 * (1 + ((rank * 7 + round++ * 3) % 11)));

async function sendModes() {
  for (const send of ["send", "ssend", "bsend"]) {
    for (const data of [small, large]) {
      const receive = world.irecv(large, ANY_SOURCE, ANY_TAG);
      await work();
      await world[send](data, right, 3);
      await receive.wait();
      const request = world[`i${send}`](data, right, 4);
      await work();
      await world.recv(large, left, 4);
      await request.wait();
      await Promise.all([world[send](data, right, 5), work().then(() => world.recv(large, left, 5))]);
    }
  }
  await world.sendrecv(large, rank === 0 ? PROC_NULL : left, 0, large, right === 0 ? PROC_NULL : right, 0);
}

async function sameKeyOutOfOrder() {
  const sends = [world.isend(phantom(3e6), right, 1), world.isend(large, right, 1), world.isend(small, rank, 1)];
  const receives = [
    world.irecv(phantom(3e6), ANY_SOURCE, 1),
    world.irecv(phantom(3e6), left, 1),
    world.irecv(phantom(3e6), ANY_SOURCE, 1),
  ];
  await sends[1].wait();
  await work();
  while (await waitAny(receives)) await work();
  while ((await waitSome(sends)).length > 0) await work();
}

async function polling() {
  const requests = [world.irecv(large, left, 6), world.irecv(small, right, 7)];
  await work();
  const sends = [world.isend(large, right, 6), world.isend(small, left, 7)];
  while (!(await testAny(requests))) await compute(1e4);
  while (!(await testAll(requests)));
  while (!(await sends[0].test()));
  await sends[1].wait();
  await work();
  await world.send(small, right, 8);
  while (!(await world.iprobe(left, 8)));
  await world.recv(small, left, 8);
  await work();
  await world.send(small, right, 9);
  await world.probe(left, 9);
  await work();
  await world.recv(small, left, 9);
}

async function persistentAndCancelled() {
  const requests = [world.ssendInit(small, right, 10), world.recvInit(small, left, 10)];
  const unwanted = [world.irecv(small, ANY_SOURCE, 99), world.isend(large, right, 98)];
  for (let i = 0; i < 3; i++) {
    for (const request of requests) request.start();
    await work();
    await waitAll(requests);
  }
  for (const request of unwanted) request.cancel();
  await waitAll(unwanted);
}

async function collectives(comm) {
  const counts = Array.from({ length: comm.size }, (_, i) => 3000 * (i + 1));
  const all = () => blocks(doubles(counts.reduce((a, b) => a + b)), counts);
  const own = () => doubles(counts[comm.rank]);
  const [one, each] = [() => doubles(9000), () => doubles(9000 * comm.size)];
  const mine = counts.map(() => counts[comm.rank]);
  const ordered = createOp(() => {}, { commutative: false });
  const calls = {
    barrier: () => [],
    bcast: () => [new Int16Array(50_000), 1],
    reduce: () => [one(), one(), SUM, 1],
    allreduce: () => [IN_PLACE, one(), SUM],
    scan: () => [one(), one(), SUM],
    exscan: () => [one(), one(), SUM],
    gather: () => [one(), each(), 1],
    scatter: () => [each(), one(), 1],
    allgather: () => [IN_PLACE, each()],
    alltoall: () => [each(), each()],
    gatherv: () => [own(), all(), 1],
    scatterv: () => [all(), own(), 1],
    allgatherv: () => [own(), all()],
    alltoallv: () => [all(), blocks(doubles(comm.size * counts[comm.rank]), mine)],
    reduceScatter: () => [doubles(counts.reduce((a, b) => a + b)), own(), counts, SUM],
  };
  for (const [name, parameters] of Object.entries(calls)) {
    await comm[name](...parameters());
    const request = comm[`i${name}`](...parameters());
    await work();
    await world.sendrecv(small, right, 0, small, left, 0);
    await request.wait();
  }
  await comm.allreduce(one(), one(), ordered);
  await comm.allreduce(one(), one(), MAXLOC);
  await Promise.all([comm.bcast(one(), 0), work()]);
  await comm.allgatherValue("x".repeat(30_000 * comm.rank));
  await Promise.all([comm.allreduceValue(1, SUM), work()]);
  const barrier = comm.ibarrier();
  while (!(await barrier.test())) await work();
}

async function clocks() {
  await Promise.all([sleep(0.002), sleep(0.001).then(work)]);
  await new Promise((resolve) => setTimeout(resolve, 1 + rank));
  for (let i = 0; i < 200; i++) wtime();
  await world.send(small, right, 11);
  await world.recv(small, left, 11);
}

async function longLivedReceive() {
  const stop = world.irecv(small, ANY_SOURCE, 12);
  const never = world.irecv(small, ANY_SOURCE, 13);
  for (let i = 0; i < 1500; i++) await world.sendrecv(phantom(8), right, 0, phantom(8), left, 0);
  await world.send(small, right, 12);
  await stop.wait();
  never.cancel();
  await never.wait();
}

const parts = {
  sendModes,
  sameKeyOutOfOrder,
  polling,
  persistentAndCancelled,
  world: () => collectives(world),
  split: async () => collectives(await world.split(rank % 2, -rank)),
  clocks,
  longLivedReceive,
};
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  await parts[name]();
  await world.barrier();
}
