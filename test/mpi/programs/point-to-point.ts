import assert from "node:assert/strict";
import { ANY_SOURCE, ANY_TAG, PROC_NULL, phantom, sharedMalloc, waitAll } from "smpi";
import { mpiError, range, run, same } from "../harness.ts";

const TYPES = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
];

await run({
  async "every mode and element type"(comm, { rank, next, previous }) {
    for (const [i, type] of TYPES.entries()) {
      const filled = (owner) => type.from(range(3, (k) => (type.name.startsWith("Big") ? BigInt : Number)(owner + k)));
      const got = new type(3);
      const receiving = comm.irecv(got, previous, i);
      await comm[["send", "ssend", "bsend"][i % 3]](filled(rank), next, i);
      assert.deepEqual(await receiving.wait(), { source: previous, tag: i, count: 3, bytes: got.byteLength });
      same(got, filled(previous));
    }
  },

  async "empty, short and large messages into an offset"(comm, { rank, next, previous }) {
    for (const length of [0, 5, 20_000]) {
      const got = new Float64Array(length + 4).fill(-1);
      const status = await comm.sendrecv(
        new Float64Array(length).fill(rank),
        next,
        2 ** 31 - 1,
        got.subarray(1),
        previous,
        ANY_TAG,
      );
      assert.deepEqual(status, { source: previous, tag: 2 ** 31 - 1, count: length, bytes: 8 * length });
      assert.ok(got.every((value, i) => value === (i >= 1 && i <= length ? previous : -1)));
    }
  },

  async "messages do not overtake, and tags select"(comm, { next, previous }) {
    const sends = [30_000, 1, 2, 3].map((length, i) =>
      comm.isend(new Int32Array(length).fill(i), next, i === 2 ? 9 : 0),
    );
    const got = new Int32Array(30_000);
    const order = [];
    for (const tag of [9, ANY_TAG, ANY_TAG, 0]) {
      await comm.recv(got, previous, tag);
      order.push(got[0]);
    }
    same(order, [2, 0, 1, 3]);
    await waitAll(sends);
  },

  async "wildcards report the communicator's ranks"(comm, { rank, size }) {
    if (rank > 0) return comm.send(Int32Array.of(rank), 0, rank + 10);
    const seen = [];
    for (let i = 1; i < size; i++) {
      const got = new Int32Array(1);
      const { source, tag } = await comm.recv(got);
      same([source, tag], [got[0], got[0] + 10]);
      seen[source - 1] = source;
    }
    same(
      seen,
      range(size - 1, (i) => i + 1),
    );
  },

  async "a buffered send needs no receive, and frees its buffer"(comm, { rank, next, previous }) {
    const data = new Int32Array(50_000).fill(rank);
    await comm.bsend(data, next);
    await comm.ibsend(data.fill(rank + 1), next).wait();
    for (const expected of [previous, previous + 1]) {
      await comm.recv(data.fill(-1), previous);
      assert.equal(data.at(-1), expected);
    }
  },

  async "a synchronous send waits for its receive"(comm, { next, previous }) {
    const sending = comm.issend(Int32Array.of(1), next);
    assert.equal(await sending.test(), undefined);
    await comm.barrier();
    await comm.recv(new Int32Array(1), previous);
    await sending.wait();
  },

  async sendrecvReplace(comm, { rank, next, previous }) {
    const data = new Float32Array(40_000).fill(rank);
    assert.equal((await comm.sendrecvReplace(data, next, 4, previous, 4)).source, previous);
    assert.ok(data.every((value) => value === previous));
  },

  async "a sendrecv with oneself takes an earlier message first"(comm, { rank }) {
    const got = new Int32Array(1);
    await comm.bsend(Int32Array.of(1), rank);
    const later = new Int32Array(1);
    const exchange = comm.sendrecv(Int32Array.of(2), rank, 0, got, rank, 0);
    await Promise.all([exchange, comm.recv(later, rank, 0)]);
    same([got[0], later[0]], [1, 2]);
  },

  async PROC_NULL(comm, { rank, size }) {
    const nothing = { source: PROC_NULL, tag: ANY_TAG, count: 0, bytes: 0 };
    const got = Int32Array.of(-1);
    await comm.ssend(got, PROC_NULL);
    assert.deepEqual(await comm.recv(got, PROC_NULL), nothing);
    assert.deepEqual(await comm.irecv(got, PROC_NULL).test(), nothing);
    assert.deepEqual(await comm.probe(PROC_NULL), nothing);
    await comm.sendrecv(
      Int32Array.of(rank),
      rank + 1 < size ? rank + 1 : PROC_NULL,
      0,
      got,
      rank > 0 ? rank - 1 : PROC_NULL,
      0,
    );
    assert.equal(got[0], rank - 1);
  },

  async "probe and iprobe leave the message"(comm, { rank, next, previous }) {
    assert.equal(await comm.iprobe(ANY_SOURCE, 8), undefined);
    const sending = comm.isend(new Float64Array(rank + 1), next, 7);
    const probed = await comm.probe(ANY_SOURCE, 7);
    assert.deepEqual([probed.source, probed.tag, probed.bytes], [previous, 7, 8 * (previous + 1)]);
    while ((await comm.iprobe(previous)) === undefined);
    assert.equal((await comm.recv(new Float64Array(probed.bytes / 8), previous, 7)).count, previous + 1);
    await sending.wait();
  },

  async "bytes match anything"(comm, { next, previous }) {
    const got = Buffer.alloc(8);
    await comm.sendrecv(Float64Array.of(1.5), next, 0, got, previous, 0);
    const back = new Float64Array(1);
    assert.equal((await comm.sendrecv(got, previous, 0, back, next, 0)).count, 1);
    assert.equal(back[0], 1.5);
  },

  async "phantoms and folded memory have sizes"(comm, { next, previous }) {
    const status = await comm.sendrecv(phantom(1000, Float64Array), next, 0, phantom(2000, Float64Array), previous, 0);
    assert.deepEqual([status.count, status.bytes], [1000, 8000]);
    const folded = sharedMalloc(Int32Array, 100);
    assert.equal((await comm.sendrecvReplace(folded, next, 0, previous, 0)).count, 100);
  },

  async "a message longer than its receive is an error"(comm, { next, previous }) {
    const sending = comm.isend(new Int32Array(4), next);
    await assert.rejects(comm.recv(new Int32Array(3), previous), mpiError("MPI_ERR_TRUNCATE"));
    await sending.wait();
  },
});
