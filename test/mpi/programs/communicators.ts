import assert from "node:assert/strict";
import { dimsCreate, PROC_NULL, processorName, SUM, UNDEFINED, waitAll, world } from "smpi";
import { mpiError, range, run, same } from "../harness.ts";

const membersOf = (group, parent) => group.translateRanks(range(group.size), parent);

await run({
  async groups(comm, { rank, size }) {
    const all = comm.group;
    const evens = all.include(
      range(size)
        .filter((i) => i % 2 === 0)
        .reverse(),
    );
    const rest = all.exclude([0]);
    const [evenRanks, restRanks] = [membersOf(evens, all), range(size).slice(1)];
    same(
      evenRanks.toReversed(),
      range(Math.ceil(size / 2), (i) => 2 * i),
    );
    same([all.rank, all.size, rest.rank], [rank, size, rank === 0 ? UNDEFINED : rank - 1]);
    same(membersOf(evens.union(rest), all), [...new Set([...evenRanks, ...restRanks])]);
    same(membersOf(evens.intersection(rest), all), evenRanks.slice(0, -1));
    same(
      membersOf(rest.difference(evens), all),
      restRanks.filter((i) => i % 2 === 1),
    );
    same(all.translateRanks([0, PROC_NULL], rest), [UNDEFINED, PROC_NULL]);
    same([all.include([]).size, all.include([]).rank], [0, UNDEFINED]);
    same([all.compare(comm.group), all.compare(rest)], ["identical", "unequal"]);
    assert.equal(all.compare(rest.union(all)), size > 1 ? "similar" : "identical");
    same(await comm.allgatherValue(world.rank), membersOf(all, world.group));
  },

  async "copies never match each other's messages"(comm, { next, previous }) {
    const first = await comm.dup();
    const comms = [comm, first, ...(await Promise.all([comm.dup(), first.dup(), comm.split(0)]))];
    const sends = comms.map((each, i) => each.isend(Int32Array.of(i), next));
    for (const i of range(comms.length).reverse()) {
      const got = new Int32Array(1);
      assert.equal((await comms[i].recv(got)).source, previous);
      assert.equal(got[0], i);
    }
    await waitAll(sends);
  },

  async "split orders by key, then by rank"(comm, { rank, size }) {
    const colorOf = (i) => (i % 4 === 3 ? UNDEFINED : i % 2);
    const keyOf = (i) => -(i % 3);
    const part = await comm.split(colorOf(rank), keyOf(rank));
    if (colorOf(rank) === UNDEFINED) return assert.equal(part, null);
    const expected = range(size)
      .filter((i) => colorOf(i) === colorOf(rank))
      .sort((a, b) => keyOf(a) - keyOf(b));
    same([part.rank, part.size], [expected.indexOf(rank), expected.length]);
    same(await part.allgatherValue(rank), expected);
  },

  async splitByHost(comm, { size }) {
    const names = await comm.allgatherValue(processorName());
    same(
      membersOf((await comm.splitByHost()).group, comm.group),
      range(size).filter((i) => names[i] === processorName()),
    );
  },

  async "create takes one group, or several disjoint ones"(comm, { rank, size }) {
    const others = await comm.create(comm.group.exclude([0]));
    assert.equal(others?.rank, rank === 0 ? undefined : rank - 1);
    const ranks = range(size)
      .filter((i) => i % 2 === rank % 2)
      .reverse();
    same(await (await comm.create(comm.group.include(ranks))).allgatherValue(rank), ranks);
    assert.equal(await comm.create(comm.group.include([])), null);
  },

  async "pending calls outlive a freed communicator"(comm, { rank, next, previous }) {
    const copy = await comm.dup();
    const got = new Int32Array(1);
    const requests = [copy.irecv(got), copy.isend(Int32Array.of(rank), next), copy.ibarrier()];
    copy.free();
    await waitAll(requests);
    assert.equal(got[0], previous);
    await assert.rejects(copy.barrier(), mpiError("MPI_ERR_COMM", /freed/));
  },

  async grids(comm, { rank, size }) {
    const [rows, columns] = dimsCreate(size, 2);
    const grid = await (await comm.createCart([rows, columns], [false, true])).dup();
    const [row, column] = [Math.floor(rank / columns), rank % columns];
    same([...grid.dims, ...grid.periods, ...grid.coords()], [rows, columns, false, true, row, column]);
    assert.equal(grid.rankOf([row, column - 3 * columns]), rank);
    assert.throws(() => grid.rankOf([rows, 0]), mpiError("MPI_ERR_ARG"));
    assert.deepEqual(grid.shift(0, 1), {
      source: row > 0 ? rank - columns : PROC_NULL,
      dest: row + 1 < rows ? rank + columns : PROC_NULL,
    });
    assert.equal(grid.shift(1, -1).dest, row * columns + ((column + columns - 1) % columns));
    const line = await grid.sub([false, true]);
    same([line.rank, ...line.dims, ...line.periods], [column, columns, true]);
    same(
      await (await grid.sub([true, false])).allgatherValue(rank),
      range(rows, (r) => r * columns + column),
    );
    assert.equal((await grid.sub([false, false])).size, 1);
  },

  async "a small grid leaves ranks out"(comm, { rank, size }) {
    const length = Math.ceil(size / 2);
    const line = await comm.createCart([length]);
    assert.equal(await line?.allreduceValue(1, SUM), rank < length ? length : undefined);
  },

  async dimsCreate() {
    const found = [
      dimsCreate(12, 2),
      dimsCreate(7, 2),
      dimsCreate(72, 2),
      dimsCreate(16, 3),
      dimsCreate(360, 3),
      dimsCreate(1, 2),
      dimsCreate(6, [0, 3, 0]),
    ];
    assert.deepEqual(found, [
      [4, 3],
      [7, 1],
      [9, 8],
      [4, 2, 2],
      [9, 8, 5],
      [1, 1],
      [2, 3, 1],
    ]);
  },
});
