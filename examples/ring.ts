// A token goes once around the ranks, and each adds its rank to it.
// usage: smpirun -np 8 ring.ts
import { world } from "smpi";

const { rank, size } = world;
const next: number = (rank + 1) % size;
const previous: number = (rank + size - 1) % size;
const token: Int32Array = new Int32Array(1);

if (rank === 0) {
  // One call both launches the token and awaits its return, so this also works with a single rank.
  await world.sendrecvReplace(token, next, 0, previous, 0);
  console.log(`the token came back with ${token[0]}`);
} else {
  await world.recv(token, previous);
  token[0] += rank;
  await world.send(token, next);
}
