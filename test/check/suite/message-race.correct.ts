// Both receives name their source.
import { ANY_SOURCE, world } from "smpi";

const cell = Int32Array.of(world.rank);
if (world.rank === 0) {
  await world.recv(cell, 1);
  await world.recv(cell, 2);
} else if (world.rank === 1) {
  await world.send(cell, 0);
} else if (world.rank === 2) {
  // This send to rank 0 is only issued after another choice.
  await world.recv(cell, ANY_SOURCE);
  await world.send(cell, 0);
} else if (world.rank === 3) {
  await world.send(cell, 2);
}
