import assert from "node:assert/strict";
import { BOR, createOp, LAND, LXOR, MAX, MAXLOC, MIN, MINLOC, PROC_NULL, PROD, SUM } from "smpi";
import { mpiError, range, run, sum } from "../harness.ts";

const valueFor = (owner) => ({
  owner,
  text: "é".repeat(owner),
  table: new Map([[1n, new Set([undefined, null])]]),
  cells: Float64Array.of(0, owner, 0.5).subarray(1),
  bytes: Buffer.from([owner]),
});

await run({
  async "a value arrives as a copy"(comm, { rank, next, previous }) {
    const sent = valueFor(rank);
    sent.self = sent;
    const sending = comm.isendValue(sent, next, 5);
    sent.cells.fill(-1);
    const { value, status } = await comm.recvValue();
    assert.equal(value.self, value);
    assert.deepEqual({ ...value, self: 0 }, { ...valueFor(previous), self: 0 });
    assert.deepEqual([status.source, status.tag, value.cells.buffer.byteLength], [previous, 5, 16]);
    await sending.wait();
  },

  async "large values"(comm, { rank, next, previous }) {
    const receiving = comm.recvValue(previous);
    await comm.sendValue(new Float64Array(20_000).fill(rank), next);
    const { value, status } = await receiving;
    assert.deepEqual(value, new Float64Array(20_000).fill(previous));
    assert.ok(status.bytes > 160_000 && status.bytes < 160_100);
    assert.deepEqual(await comm.allreduceValue(value.fill(1), SUM), new Float64Array(20_000).fill(comm.size));
    assert.equal((await comm.allgatherValue("x".repeat(70_000 + rank)))[previous].length, 70_000 + previous);
  },

  async sendrecvValue(comm, { rank, next, previous }) {
    assert.equal((await comm.sendrecvValue(rank, next, 1, previous, 1)).value, previous);
    for (const value of [-0, Number.NaN, 2 ** 53 - 1, -1e-300, null, "", 7n]) {
      assert.equal((await comm.sendrecvValue(value, next, 1, previous, 1)).value, value);
    }
    assert.equal((await comm.sendrecvValue(rank, PROC_NULL, 1, PROC_NULL, 1)).value, undefined);
  },

  async "rooted collectives, from every root"(comm, { rank, size }) {
    for (const root of range(size)) {
      const isRoot = rank === root;
      assert.deepEqual(await comm.bcastValue(isRoot ? valueFor(root) : undefined, root), valueFor(root));
      assert.deepEqual(await comm.scatterValue(isRoot ? range(size, valueFor) : undefined, root), valueFor(rank));
      assert.deepEqual(await comm.gatherValue(valueFor(rank), root), isRoot ? range(size, valueFor) : undefined);
      assert.deepEqual(await comm.reduceValue([rank], (a, b) => a.concat(b), root), isRoot ? range(size) : undefined);
    }
  },

  async "collectives among all"(comm, { rank, size }) {
    const append = (a, b) => {
      a.push(...b);
      return a;
    };
    const mine = [rank];
    assert.deepEqual(await comm.allgatherValue(valueFor(rank)), range(size, valueFor));
    assert.deepEqual(
      await comm.alltoallValue(range(size, (to) => [rank, to])),
      range(size, (from) => [from, rank]),
    );
    assert.deepEqual(await comm.allreduceValue(mine, append), range(size));
    assert.deepEqual(await comm.scanValue(mine, append), range(rank + 1));
    assert.deepEqual(await comm.exscanValue(mine, append), rank === 0 ? undefined : range(rank));
    assert.deepEqual(mine, [rank]);
    assert.equal(await comm.bcastValue(undefined), undefined);
  },

  async "ranks do not share what they receive"(comm, { rank }) {
    const cells = await comm.bcastValue(new Uint8Array(1));
    cells[0] += rank;
    await comm.barrier();
    assert.equal(cells[0], rank);
  },

  async "ops on values"(comm, { rank, size }) {
    const largest = createOp((input, inout) => inout.set([Math.max(input[0], inout[0])]), { commutative: true });
    const expectations = [
      [rank + 0.5, SUM, sum(range(size)) + size / 2],
      [2n ** 40n, PROD, 2n ** BigInt(40 * size)],
      [[rank, -rank], MAX, [size - 1, -0]],
      [`rank ${rank % 10}`, MIN, "rank 0"],
      [rank === 0, LAND, size === 1],
      [true, LXOR, size % 2 === 1],
      [2 ** 40 + (rank % 2), BOR, 2 ** 40 + Math.min(1, size - 1)],
      [[rank % 2, rank], MINLOC, [0, 0]],
      [[rank, `rank ${rank}`], MAXLOC, [size - 1, `rank ${size - 1}`]],
      [rank, largest, size - 1],
    ];
    for (const [value, op, expected] of expectations) assert.deepEqual(await comm.allreduceValue(value, op), expected);
  },

  async "what cannot work is refused"(comm, { next, previous }) {
    await assert.rejects(comm.sendValue({ f() {} }, next), mpiError("MPI_ERR_TYPE", /could not be cloned/));
    const sending = comm.isend(Float64Array.of(1, 2), next);
    await assert.rejects(comm.recvValue(previous), mpiError("MPI_ERR_TYPE", /sendValue/));
    await sending.wait();
  },
});
