// What a real library makes hard. The simulator must pass it too.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setTimeout as delay } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { ANY_SOURCE, ANY_TAG, phantom, SUM, sleep, waitAll } from "smpi";
import { mpiError, range, run, same } from "../../mpi/harness.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

await run({
  async "tags from the whole range select"(comm, { next, previous }) {
    const tags = [...new Set(range(600, (i) => Math.imul(i, 0x9e3779b1) >>> (1 + (i % 20))))];
    const sends = tags.map((tag) => comm.isend(Int32Array.of(tag), next, tag));
    const got = new Int32Array(1);
    for (const tag of tags.toReversed()) same([(await comm.recv(got, previous, tag)).tag, got[0]], [tag, tag]);
    await waitAll(sends);
  },

  async "wildcards stay within their communicator"(comm, { next }) {
    const comms = [];
    for (let i = 0; i < 140; i++) comms.push(await comm.dup());
    const sends = comms.map((each, i) => each.isend(Int32Array.of(i), next, 5));
    const got = new Int32Array(1);
    for (const [i, each] of [...comms.entries()].reverse()) {
      assert.equal((await each.probe()).tag, 5);
      assert.equal(await comm.iprobe(), undefined);
      await each.recv(got, ANY_SOURCE, ANY_TAG);
      assert.equal(got[0], i);
    }
    await waitAll(sends);
  },

  async "values and buffers are matched in the order of posting"(comm, { next, previous }) {
    const got = new Int32Array(1);
    const receives = [comm.recvValue(previous), comm.recv(got, previous), comm.recvValue(previous)];
    await comm.sendValue("x".repeat(200_000), next);
    await comm.send(Int32Array.of(7), next);
    await comm.sendValue("short", next);
    const [long, , short] = await Promise.all(receives);
    same([long.value.length, got[0], short.value], [200_000, 7, "short"]);
  },

  async "buffers survive the garbage collector"(comm, { rank, next, previous }) {
    const small = range(200, () => new Int32Array(2));
    const receives = small.map((array, i) => comm.irecv(array, previous, i));
    for (const i of range(200)) comm.issend(Int32Array.of(rank, i), next, i).free();
    comm.isend(new Float64Array(300_000).fill(rank + 1), next, 999).free();
    collectGarbage();
    const litter = range(4, () => new Float64Array(300_000).fill(-1));
    await comm.barrier();
    await waitAll(receives);
    for (const [i, array] of small.entries()) same(array, [previous, i]);
    await comm.recv(litter[0], previous, 999);
    assert.ok(litter[0].every((value) => value === previous + 1));
  },

  async "sends below 64 KiB need no receive"(comm, { rank, next, previous }) {
    const data = new Uint8Array(65_000).fill(rank);
    await comm.send(data, next);
    await comm.recv(data.fill(255), previous);
    assert.ok(data.every((value) => value === previous));
  },

  async "an unmatched send can be cancelled"(comm, { next, previous }) {
    const sends = [comm.issend(Int32Array.of(1), next), comm.isend(new Int32Array(100_000), next)];
    for (const send of sends) send.cancel();
    for (const status of await waitAll(sends)) assert.equal(status.cancelled, true);
    await comm.barrier();
    const got = new Int32Array(1);
    await comm.sendrecv(Int32Array.of(2), next, 0, got, previous, 0);
    assert.equal(got[0], 2);
  },

  async "a long message that does not fit leaves the buffer and the next message whole"(comm, { next, previous }) {
    const sends = [comm.isend(new Int32Array(100_000).fill(1), next), comm.isend(Int32Array.of(2), next)];
    const got = new Int32Array(100_000);
    await assert.rejects(comm.recv(got.subarray(0, 10), previous), mpiError("MPI_ERR_TRUNCATE", /100000/));
    await comm.recv(got, previous);
    assert.ok(got.every((value, i) => value === (i === 0 ? 2 : 0)));
    await waitAll(sends);
  },

  async "element types are known to the receiver"(comm, { next, previous }) {
    await comm.bsend(new Float64Array(3), next);
    assert.equal((await comm.probe(previous)).count, 3);
    await assert.rejects(comm.recv(new Int32Array(6), previous), mpiError("MPI_ERR_TYPE"));
  },

  async "a phantom leaves a real buffer as it was"(comm, { next, previous }) {
    const got = Int32Array.of(4, 5);
    assert.equal((await comm.sendrecv(phantom(2, Int32Array), next, 0, got, previous, 0)).count, 2);
    same(got, [4, 5]);
  },

  async "a blocked receive starves neither timers nor I/O"(comm, { next, previous }) {
    const receiving = comm.recvValue(previous);
    assert.equal(await Promise.race([receiving, delay(5, "timer")]), "timer");
    const text = await Promise.race([receiving, readFile(process.argv[1], "utf8")]);
    await comm.barrier();
    await comm.sendValue(text.length, next);
    assert.equal((await receiving).value, text.length);
  },

  async "a collective goes on while its rank waits for something else"(comm, { rank, size }) {
    const sum = new Int32Array(50_000);
    const reducing = comm.iallreduce(new Int32Array(50_000).fill(1), sum, SUM);
    if (rank === size - 1) {
      await reducing.wait();
      for (const other of range(size - 1)) await comm.sendValue("done", other);
    } else {
      await Promise.all([comm.recvValue(size - 1), sleep(0.001)]);
      await reducing.wait();
    }
    assert.equal(sum.at(-1), size);
  },
});
