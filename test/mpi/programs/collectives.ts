import assert from "node:assert/strict";
import { blocks, IN_PLACE, MAX, phantom, SUM, waitAll } from "smpi";
import { range, run, same, sum } from "../harness.ts";

const ints = (values) => Int32Array.from(values);
const blank = (length) => new Int32Array(length).fill(-1);
/** What rank `owner` contributes. */
const share = (owner, length) => range(length, (i) => 100 * owner + i);
const unevenCounts = (size) => range(size, (i) => (i + 1) % 3);

/** Runs `body` with the blocking and the non-blocking form, in place and not. */
function inEveryForm(name, body) {
  return async (comm, place) => {
    for (const call of [(...args) => comm[name](...args), (...args) => comm[`i${name}`](...args).wait()]) {
      for (const inPlace of [false, true]) await body(call, { ...place, inPlace, root: place.size >> 1 });
    }
  };
}

/** Blocks in reverse rank order, three elements apart, with gaps of -1. */
function gapped(size, contentOf) {
  const displacements = range(size, (i) => 3 * (size - 1 - i));
  const array = blank(3 * size);
  for (const i of range(size)) array.set(contentOf(i), displacements[i]);
  return { array, displacements };
}

const forms = {
  async bcast(call, { rank, root }) {
    const data = rank === root ? ints(share(root, 3)) : blank(3);
    await call(data, root);
    same(data, share(root, 3));
  },

  async scatter(call, { rank, size, root, inPlace }) {
    const all = ints(range(size, (i) => share(i, 2)).flat());
    const keeps = inPlace && rank === root;
    const mine = blank(2);
    await call(rank === root ? all : null, keeps ? IN_PLACE : mine, root);
    same(keeps ? all.subarray(2 * rank, 2 * rank + 2) : mine, share(rank, 2));
  },

  async scatterv(call, { rank, size, root, inPlace }) {
    const counts = unevenCounts(size);
    const { array, displacements } = gapped(size, (i) => share(i, counts[i]));
    const keeps = inPlace && rank === root;
    const mine = blank(counts[rank]);
    await call(rank === root ? blocks(array, counts, displacements) : null, keeps ? IN_PLACE : mine, root);
    if (!keeps) same(mine, share(rank, counts[rank]));
  },

  async gather(call, { rank, size, root, inPlace }) {
    const all = blank(2 * size);
    if (inPlace) all.set(share(rank, 2), 2 * rank);
    await call(inPlace && rank === root ? IN_PLACE : ints(share(rank, 2)), rank === root ? all : null, root);
    if (rank === root) same(all, range(size, (i) => share(i, 2)).flat());
  },

  async gatherv(call, { rank, size, root, inPlace }) {
    const counts = unevenCounts(size);
    const mine = share(rank, counts[rank]);
    const { array, displacements } = gapped(size, (i) => (inPlace && i === rank ? mine : []));
    await call(
      inPlace && rank === root ? IN_PLACE : ints(mine),
      rank === root ? blocks(array, counts, displacements) : null,
      root,
    );
    if (rank === root) same(array, gapped(size, (i) => share(i, counts[i])).array);
  },

  async allgather(call, { rank, size, inPlace }) {
    const all = blank(2 * size);
    if (inPlace) all.set(share(rank, 2), 2 * rank);
    await call(inPlace ? IN_PLACE : ints(share(rank, 2)), all);
    same(all, range(size, (i) => share(i, 2)).flat());
  },

  async allgatherv(call, { rank, size, inPlace }) {
    const counts = unevenCounts(size);
    const all = blank(sum(counts));
    if (inPlace) all.set(share(rank, counts[rank]), sum(counts.slice(0, rank)));
    await call(inPlace ? IN_PLACE : ints(share(rank, counts[rank])), blocks(all, counts));
    same(all, range(size, (i) => share(i, counts[i])).flat());
  },

  async alltoall(call, { rank, size, inPlace }) {
    const sent = ints(share(rank, size));
    const got = inPlace ? sent : blank(size);
    await call(inPlace ? IN_PLACE : sent, got);
    same(
      got,
      range(size, (i) => 100 * i + rank),
    );
  },

  async alltoallv(call, { rank, size, inPlace }) {
    const counts = range(size, (i) => (i + rank) % 3);
    const { array, displacements } = gapped(size, (i) => share(rank * size + i, counts[i]));
    const got = inPlace ? array : blank(3 * size);
    await call(inPlace ? IN_PLACE : blocks(array, counts, displacements), blocks(got, counts, displacements));
    same(got, gapped(size, (i) => share(i * size + rank, counts[i])).array);
  },

  async reduce(call, { rank, size, root, inPlace }) {
    const mine = ints(share(rank, 3));
    const total = inPlace ? mine : blank(3);
    await call(inPlace && rank === root ? IN_PLACE : mine, rank === root ? total : null, SUM, root);
    same(rank === root ? total : mine, rank === root ? sumOfShares(size, 3) : share(rank, 3));
  },

  allreduce: reducing(({ size }) => size),
  scan: reducing(({ rank }) => rank + 1),
  exscan: reducing(({ rank }) => rank),

  async reduceScatter(call, { rank, size, inPlace }) {
    const counts = unevenCounts(size);
    const mine = ints(share(rank, sum(counts)));
    const got = inPlace ? mine : blank(counts[rank]);
    await call(inPlace ? IN_PLACE : mine, got, counts, SUM);
    same(
      got.subarray(0, counts[rank]),
      sumOfShares(size, sum(counts)).splice(sum(counts.slice(0, rank)), counts[rank]),
    );
  },

  async reduceScatterBlock(call, { rank, size, inPlace }) {
    const mine = ints(share(rank, 2 * size));
    const got = inPlace ? mine : blank(2);
    await call(inPlace ? IN_PLACE : mine, got, SUM);
    same(got.subarray(0, 2), sumOfShares(size, 2 * size).splice(2 * rank, 2));
  },
};

function sumOfShares(ranks, length) {
  return range(length, (i) => sum(range(ranks, (owner) => 100 * owner + i)));
}

function reducing(ranksIncluded) {
  return async (call, place) => {
    const mine = ints(share(place.rank, 3));
    const got = place.inPlace ? mine : blank(3);
    const before = [...got];
    await call(place.inPlace ? IN_PLACE : mine, got, SUM);
    same(got, ranksIncluded(place) === 0 ? before : sumOfShares(ranksIncluded(place), 3));
  };
}

await run({
  ...Object.fromEntries(Object.entries(forms).map(([name, body]) => [name, inEveryForm(name, body)])),

  async "several may be open, and be waited for in any order"(comm, { rank, size }) {
    const [data, total, most] = [ints([rank]), blank(1), blank(1)];
    const requests = [comm.ibcast(data, size - 1), comm.iallreduce(ints([1]), total, SUM), comm.ibarrier()];
    await comm.allreduce(ints([rank]), most, MAX);
    for (const request of rank % 2 ? requests : requests.reverse()) await request.wait();
    same([data[0], total[0], most[0]], [size - 1, size, size - 1]);
  },

  async "they advance while the rank waits for something else"(comm, { rank, size }) {
    const total = blank(1);
    const request = comm.iallreduce(ints([1]), total, SUM);
    if (rank > 0) await comm.recv(blank(0), rank - 1);
    while ((await request.test()) === undefined);
    if (rank + 1 < size) await comm.send(blank(0), rank + 1);
    assert.equal(total[0], size);
  },

  async "wildcard receives take none of their messages"(comm, { rank, next, previous }) {
    const got = blank(1);
    const receiving = comm.irecv(got);
    await comm.allreduce(IN_PLACE, ints([rank]), SUM);
    await waitAll([comm.isend(ints([rank]), next), receiving]);
    assert.equal(got[0], previous);
  },

  async "bytes match anything"(comm, { rank, size }) {
    const data = Float64Array.from(range(10_001, (i) => (rank === 0 ? i : 0)));
    await comm.bcast(rank % 2 ? new Uint8Array(data.buffer) : data);
    same(data, range(10_001));
    const all = new Float64Array(size);
    await comm.allgather(Float64Array.of(rank), rank % 2 ? all : new Uint8Array(all.buffer));
    same(all, range(size));
  },

  async "phantoms pass through"(comm, { size }) {
    await comm.alltoall(phantom(3 * size), phantom(3 * size));
    await comm.allreduce(phantom(9, Float64Array), phantom(9, Float64Array), SUM);
    const counts = unevenCounts(size);
    await comm.allgatherv(IN_PLACE, blocks(phantom(sum(counts)), counts));
  },
});
