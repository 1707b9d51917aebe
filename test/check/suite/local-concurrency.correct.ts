// A receive buffer is read after its wait.
import assert from "node:assert";
import { world } from "smpi";

const cell = Int32Array.of(world.rank);
if (world.rank === 0) {
  const request = world.irecv(cell, 1);
  await world.barrier();
  await request.wait();
  assert(cell[0] === 1, "the data is not there");
} else {
  if (world.rank === 1) await world.ssend(cell, 0);
  await world.barrier();
}
