// For the programs in programs/, which check themselves on any number of ranks and on any device.
// usage: PROGRAM [PART OF A CASE'S NAME] [COMMUNICATOR]
import assert from "node:assert/strict";
import { commSelf, MpiError, world } from "smpi";

const communicators = {
  world: async () => world,
  self: async () => commSelf,
  halves: () => world.split(world.rank % 2, -world.rank),
  shuffled: () => world.split(0, (world.rank * world.rank + 3) % 7),
};

/** Runs each case on each communicator, then prints "ok" on rank 0. */
export async function run(cases) {
  const [wantedCase = "", wantedComm] = process.argv.slice(2);
  const chosen = Object.entries(cases).filter(([name]) => name.includes(wantedCase));
  assert.notEqual(chosen.length, 0, `no case is named "${wantedCase}"`);
  for (const commName of wantedComm ? [wantedComm] : Object.keys(communicators)) {
    const comm = await communicators[commName]();
    const { rank, size } = comm;
    const place = { rank, size, next: (rank + 1) % size, previous: (rank + size - 1) % size };
    for (const [name, body] of chosen) {
      try {
        await body(comm, place);
      } catch (error) {
        console.error(`failed: ${name}, on ${commName}`);
        throw error;
      }
      // Keeps one case's wildcards from taking the next one's messages.
      await comm.barrier();
    }
  }
  if (world.rank === 0) console.log("ok");
}

export const range = (length, entry = (i) => i) => Array.from({ length }, (_, i) => entry(i));
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const same = (actual, expected) => assert.deepEqual([...actual], [...expected]);

/** For assert.throws and assert.rejects. */
export const mpiError =
  (code, pattern = /./) =>
  (error) => {
    assert.ok(error instanceof MpiError, error);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, pattern);
    return true;
  };
