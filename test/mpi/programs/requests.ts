import assert from "node:assert/strict";
import { ANY_SOURCE, ANY_TAG, PROC_NULL, startAll, testAll, testAny, testSome, waitAll, waitAny, waitSome } from "smpi";
import { mpiError, range, run, same } from "../harness.ts";

const EMPTY = { source: ANY_SOURCE, tag: ANY_TAG, count: 0, bytes: 0 };

/** Completes two receives and one from PROC_NULL by calling `step`, which gives completions, until all are reported. */
function drainingWith(step) {
  return async (comm, { next, previous }) => {
    const got = new Int32Array(3);
    const requests = [previous, PROC_NULL, previous].map((source, i) => comm.irecv(got.subarray(i, i + 1), source, i));
    for (const tag of [2, 0]) await comm.send(Int32Array.of(tag + 5), next, tag);
    const reported = [];
    while (reported.length < 3) {
      for (const { index, status } of [(await step(requests)) ?? []].flat()) {
        assert.equal(status.tag, index === 1 ? ANY_TAG : index);
        reported.push(index);
      }
    }
    same(reported.sort(), [0, 1, 2]);
    same(got, [5, 0, 7]);
    assert.deepEqual(await step(requests), step === waitAny || step === testAny ? undefined : []);
  };
}

await run({
  waitAny: drainingWith(waitAny),
  waitSome: drainingWith(waitSome),
  testAny: drainingWith(testAny),
  testSome: drainingWith(testSome),

  async "testAll reports all or nothing"(comm, { next, previous }) {
    const requests = [
      comm.irecv(new Int32Array(1), previous, 0),
      comm.irecv(new Int32Array(1), previous, 1),
      comm.isend(new Int32Array(1), PROC_NULL),
    ];
    await comm.ssend(Int32Array.of(0), next, 0);
    assert.equal(await testAll(requests), undefined);
    await comm.barrier();
    await comm.send(Int32Array.of(0), next, 1);
    let statuses = await testAll(requests);
    while (statuses === undefined) statuses = await testAll(requests);
    same(
      statuses.slice(0, 2).map(({ tag }) => tag),
      [0, 1],
    );
  },

  async "inactive requests are skipped"(comm, { next, previous }) {
    const requests = [comm.irecv(new Int32Array(1), previous), comm.isend(Int32Array.of(1), next)];
    assert.equal((await waitAll(requests))[0].source, previous);
    assert.deepEqual(await waitAll(requests), [EMPTY, EMPTY]);
    assert.deepEqual(await testAll(requests), [EMPTY, EMPTY]);
    assert.deepEqual(await requests[0].wait(), EMPTY);
    assert.deepEqual(await requests[0].test(), EMPTY);
    assert.deepEqual([await waitAll([]), await waitAny([])], [[], undefined]);
  },

  async "persistent requests read their buffer at each start"(comm, { rank, next, previous }) {
    for (const init of ["sendInit", "ssendInit", "bsendInit"]) {
      const [out, got] = [new Int32Array(1), new Int32Array(1)];
      const requests = [comm.recvInit(got, previous, 3), comm[init](out, next, 3)];
      assert.equal(await waitAny(requests), undefined);
      for (const round of range(3)) {
        out[0] = 100 * round + rank;
        startAll(requests);
        assert.throws(() => requests[0].start(), mpiError("MPI_ERR_REQUEST", /still active/));
        await waitAll(requests);
        assert.equal(got[0], 100 * round + previous);
      }
      for (const request of requests) request.free();
      assert.throws(() => requests[0].start(), mpiError("MPI_ERR_REQUEST", /freed/));
    }
  },

  async "a cancelled receive takes no message"(comm, { next, previous }) {
    const got = new Int32Array(1);
    const withdrawn = comm.irecv(got, previous, 1);
    withdrawn.cancel();
    assert.equal((await withdrawn.wait()).cancelled, true);
    await comm.barrier();
    const matched = comm.irecv(got, previous, 1);
    await comm.ssend(Int32Array.of(8), next, 1);
    await comm.barrier();
    matched.cancel();
    assert.equal((await matched.wait()).cancelled, undefined);
    assert.equal(got[0], 8);
  },

  async "a freed send is still delivered"(comm, { next, previous }) {
    const got = new Int32Array(1);
    comm.isend(Int32Array.of(4), next).free();
    await comm.recv(got, previous);
    assert.equal(got[0], 4);
  },

  async "blocking calls may be awaited together"(comm, { rank, next, previous }) {
    const [left, right] = [new Int32Array(1), new Int32Array(1)];
    const me = Int32Array.of(rank);
    await Promise.all([
      comm.ssend(me, next, 0),
      comm.ssend(me, previous, 1),
      comm.recv(left, previous, 0),
      comm.recv(right, next, 1),
    ]);
    same([left[0], right[0]], [previous, next]);
  },

  async "waitAll completes the others when one fails"(comm, { next, previous }) {
    const got = new Int32Array(1);
    const requests = [comm.irecv(new Int32Array(1), previous, 0), comm.irecv(got, previous, 1)];
    await comm.send(new Int32Array(2), next, 0);
    await comm.send(Int32Array.of(6), next, 1);
    await assert.rejects(waitAll(requests), mpiError("MPI_ERR_TRUNCATE"));
    assert.deepEqual([got[0], await waitAny(requests)], [6, undefined]);
  },
});
