import assert from "node:assert/strict";
import { blocks, contiguous, IN_PLACE, indexed, resized, SUM, subarray, vector, view, waitAll } from "smpi";
import { range, run, same } from "../harness.ts";

/** Each datatype with a count, its extent, and the elements that they select. */
const LAYOUTS = [
  [vector(3, 2, 4), 1, 10, [0, 1, 4, 5, 8, 9]],
  [vector(2, 1, 3), 2, 4, [0, 3, 4, 7]],
  [vector(2, 2, 2), 2, 4, range(8)],
  [vector(0, 2, 4), 3, 0, []],
  [indexed([2, 0, 1], [5, 40, 1]), 2, 6, [5, 6, 1, 11, 12, 7]],
  [subarray([3, 4], [2, 2], [1, 1]), 2, 12, [5, 6, 9, 10, 17, 18, 21, 22]],
  [subarray([2, 3, 4], [2, 1, 2], [0, 2, 1]), 1, 24, [9, 10, 21, 22]],
  [subarray([3, 4], [1, 4], [2, 0]), 1, 12, [8, 9, 10, 11]],
  [resized(vector(3, 1, 4), 0, 1), 2, 1, [0, 4, 8, 1, 5, 9]],
  [contiguous(2, resized(contiguous(2), 0, 5)), 1, 10, [0, 1, 5, 6]],
  [vector(2, 1, 2, vector(2, 1, 2)), 1, 9, [0, 2, 6, 8]],
  [indexed([1], [2], vector(2, 1, -3)), 1, 4, [8, 5]],
];

await run({
  async "a view sends and receives its elements in order"(comm, { next, previous }) {
    for (const [datatype, count, extent, selected] of LAYOUTS) {
      same([datatype.size * count, datatype.extent], [selected.length, extent]);
      const sent = view(Int32Array.from(range(24)), datatype, count);
      assert.equal(sent.byteLength, 4 * selected.length);
      const flat = new Int32Array(selected.length);
      await comm.sendrecv(sent, next, 0, flat, previous, 0);
      same(flat, selected);
      const spread = new Int32Array(24).fill(-1);
      const sending = comm.isend(flat, next);
      assert.equal((await comm.recv(view(spread, datatype, count), previous)).count, selected.length);
      await sending.wait();
      same(
        spread,
        range(24, (i) => (selected.includes(i) ? i : -1)),
      );
    }
  },

  async "a short message fills the start of a view"(comm, { next, previous }) {
    const got = new BigInt64Array(5).fill(9n);
    await comm.sendrecv(BigInt64Array.of(1n, 2n), next, 0, view(got, vector(3, 1, 2)), previous, 0);
    same(got, [1n, 9n, 2n, 9n, 9n]);
  },

  async "interleaved columns may be received at once"(comm, { next, previous }) {
    const columns = 12;
    const matrix = new Float64Array(3 * columns);
    const requests = range(columns, (c) => comm.irecv(view(matrix.subarray(c), vector(3, 1, columns)), previous, c));
    for (const c of range(columns)) await comm.send(Float64Array.of(c, c + columns, c + 2 * columns), next, c);
    await waitAll(requests);
    same(matrix, range(3 * columns));
  },

  async "persistent requests and sendrecvReplace on views"(comm, { rank, next, previous }) {
    const cells = new Int32Array(4);
    const requests = [
      comm.recvInit(view(cells.subarray(1), vector(2, 1, 2)), previous),
      comm.sendInit(view(cells, vector(2, 1, 2)), next),
    ];
    for (const round of range(2)) {
      cells.set([rank, 0, round, 0]);
      for (const request of requests) request.start();
      await waitAll(requests);
      same(cells, [rank, previous, round, round]);
    }
    await comm.sendrecvReplace(view(cells, vector(2, 1, 2)), previous, 0, next, 0);
    same(cells, [next, previous, 1, 1]);
  },

  async "collectives on columns"(comm, { rank, size }) {
    const column = resized(vector(2, 1, size), 0, 1);
    const mine = new Int32Array(2);
    await comm.scatter(view(Int32Array.from(range(2 * size)), column, size), mine, size - 1);
    same(mine, [rank, rank + size]);
    const matrix = new Int32Array(2 * size);
    await comm.iallgather(mine, view(matrix, column, size)).wait();
    same(matrix, range(2 * size));
    matrix.fill(-1)[rank] = rank;
    matrix[rank + size] = rank + size;
    await comm.allgather(IN_PLACE, view(matrix, column, size));
    same(matrix, range(2 * size));
  },

  async "blocks over a view count its items"(comm, { rank, size }) {
    const tile = resized(subarray([2, 2 * size], [2, 2], [0, 0]), 0, 1);
    const matrix = new Int32Array(4 * size);
    const tiles = blocks(
      view(matrix, tile),
      range(size, () => 1),
      range(size, (i) => 2 * (size - 1 - i)),
    );
    await comm.allgatherv(new Int32Array(4).fill(rank), tiles);
    same(
      matrix,
      range(4 * size, (i) => size - 1 - ((i >> 1) % size)),
    );
  },

  async "bcast and allreduce leave the gaps alone"(comm, { rank, size }) {
    const cells = new Float64Array(3).fill(rank + 1);
    await comm.bcast(view(cells, vector(2, 1, 2)));
    same(cells, [1, rank + 1, 1]);
    await comm.allreduce(IN_PLACE, view(cells, vector(2, 1, 2)), SUM);
    same(cells, [size, rank + 1, size]);
  },
});
