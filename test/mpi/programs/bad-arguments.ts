import assert from "node:assert/strict";
import {
  ANY_SOURCE,
  ANY_TAG,
  blocks,
  compute,
  createOp,
  dimsCreate,
  IN_PLACE,
  indexed,
  MINLOC,
  phantom,
  SUM,
  sleep,
  startAll,
  subarray,
  vector,
  view,
  waitAll,
  world,
} from "smpi";
import { mpiError, range, run } from "../harness.ts";

const ints = (length = 1) => new Int32Array(length);

await run({
  async "blocking calls reject"(comm, { rank, size }) {
    const shared = ints(2 * size);
    const ones = range(size, () => 1);
    const faults = [
      [() => comm.send(ints(), size), "RANK", /^send: the destination is \d+, but must be/],
      [() => comm.send(ints(), ANY_SOURCE), "RANK"],
      [() => comm.send(ints(), 0.5), "RANK", /0\.5/],
      [() => comm.send(ints(), "0"), "RANK", /"0"/],
      [() => comm.send(ints()), "RANK", /undefined/],
      [() => comm.recv(ints(), -3), "RANK", /ANY_SOURCE/],
      [() => comm.probe(Number.NaN), "RANK"],
      [() => comm.sendValue(1, size), "RANK"],
      [() => comm.send(ints(), 0, ANY_TAG), "TAG"],
      [() => comm.send(ints(), 0, 2 ** 31), "TAG", /2147483647/],
      [() => comm.recv(ints(), 0, -2), "TAG"],
      [() => comm.send([1, 2], 0), "BUFFER", /plain array.*Value/],
      [() => comm.send(new ArrayBuffer(8), 0), "BUFFER", /an ArrayBuffer/],
      [() => comm.send(new DataView(new ArrayBuffer(8)), 0), "BUFFER"],
      [() => comm.recv(null), "BUFFER"],
      [() => comm.bcast(IN_PLACE), "BUFFER", /IN_PLACE/],
      [() => comm.sendrecv(shared, 0, 0, shared.subarray(1), 0, 0), "BUFFER", /sendrecvReplace/],
      [() => comm.allreduce(shared, shared, SUM), "BUFFER", /IN_PLACE/],
      [() => comm.gather(ints(), null, rank), "BUFFER"],
      [() => comm.allgatherv(ints(), ints(size)), "BUFFER", /blocks\(/],
      [() => comm.allgatherv(ints(), blocks(ints(size - 1), ones)), "BUFFER", /block \d+ covers/],
      [() => comm.bcast(ints(), size), "ROOT"],
      [() => comm.gatherValue(1, -1), "ROOT"],
      [() => comm.allgather(ints(2), ints(2 * size - 1)), "TRUNCATE"],
      [() => comm.allreduce(ints(2), ints(3), SUM), "COUNT"],
      [() => comm.allreduce(IN_PLACE, ints(3), MINLOC), "COUNT", /pairs/],
      [() => comm.reduceScatter(ints(size + 1), ints(), ones, SUM), "COUNT", /sum of the counts/],
      [() => comm.allgatherv(ints(), blocks(ints(size), ones.with(0, -1))), "COUNT", /counts\[0\]/],
      [() => comm.allreduce(ints(), new Float32Array(1), SUM), "TYPE"],
      [() => comm.allgather(ints(), new Float32Array(size)), "TYPE"],
      [() => comm.allreduce(ints(), ints(), (a, b) => a + b), "OP", /createOp/],
      [() => comm.allreduceValue(1, "sum"), "OP"],
      [() => comm.alltoallValue(range(size + 1)), "ARG", /one for each rank/],
      [() => comm.split(-1), "ARG"],
      [() => comm.split(0.5), "ARG"],
      [() => comm.create([0]), "GROUP"],
      [() => comm.createCart([size, 2]), "DIMS", /needs/],
      [() => comm.createCart([1, 1], [true]), "ARG"],
      [() => waitAll([Promise.resolve()]), "REQUEST", /Promise\.all/],
      [() => compute(-1), "ARG"],
      [() => sleep(Number.NaN), "ARG"],
    ];
    for (const [call, code, pattern] of faults)
      await assert.rejects(call(), mpiError(`MPI_ERR_${code}`, pattern), `${call}`);
    assert.equal(await comm.allreduceValue(1, SUM), size);
  },

  async "other calls throw"(comm, { size }) {
    const barrier = comm.ibarrier();
    const faults = [
      [() => comm.isend(ints(), size), "RANK"],
      [() => comm.recvInit(ints(), 0, 0.5), "TAG"],
      [() => comm.ibcast("text"), "BUFFER"],
      [() => barrier.cancel(), "REQUEST"],
      [() => barrier.free(), "REQUEST"],
      [() => startAll([barrier]), "REQUEST"],
      [() => world.free(), "COMM"],
      [() => comm.group.include([0, 0]), "RANK", /twice/],
      [() => comm.group.exclude([size]), "RANK"],
      [() => phantom(-1), "COUNT"],
      [() => phantom(1, Array), "TYPE"],
      [() => vector(1.5, 1, 1), "COUNT"],
      [() => indexed([1, 1], [0]), "ARG"],
      [() => subarray([4], [2], [3]), "ARG"],
      [() => view(ints(4), vector(3, 1, 2)), "BUFFER", /0 to 4.*length 4/],
      [() => view(ints(4), vector(2, 1, -1)), "BUFFER"],
      [() => view(ints(4), { size: 1, extent: 1 }), "TYPE"],
      [() => createOp(), "OP"],
      [() => dimsCreate(0, 2), "DIMS"],
      [() => dimsCreate(7, [0, 3]), "DIMS"],
    ];
    for (const [call, code, pattern] of faults) assert.throws(call, mpiError(`MPI_ERR_${code}`, pattern), `${call}`);
    await barrier.wait();
  },
});
