// Each buffer is sized by a probe.
import { ANY_SOURCE, world } from "smpi";

if (world.rank === 0) {
  for (let expected = 1; expected < world.size; expected++) {
    const { source, count } = await world.probe(ANY_SOURCE);
    await world.recv(new Float64Array(count), source);
  }
} else {
  await world.send(new Float64Array(world.rank), 0);
}
