// The slower of two requests is never completed.
import { waitAny, world } from "smpi";

if (world.rank === 0) {
  const requests = [1, 2].map((source) => world.irecv(new Int32Array(1), source));
  await waitAny(requests);
} else if (world.rank <= 2) {
  await world.send(Int32Array.of(world.rank), 0);
}
