// The buffers fit the messages only if those come in rank order.
import { ANY_SOURCE, world } from "smpi";

if (world.rank === 0) {
  for (let expected = 1; expected < world.size; expected++) {
    await world.recv(new Float64Array(expected), ANY_SOURCE);
  }
} else {
  await world.send(new Float64Array(world.rank), 0);
}
