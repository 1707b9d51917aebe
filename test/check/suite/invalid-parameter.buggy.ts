// The destination is out of range when the last rank reports first.
import { world } from "smpi";

const token = new Int32Array(1);
const { rank, size } = world;
if (rank === 0) {
  // Answers the rank after the first that reports.
  const { source } = await world.recv(token);
  for (let others = 2; others < size; others++) await world.recv(token);
  const chosen = source + 1;
  await world.send(token, chosen);
  for (let other = 1; other < size; other++) if (other !== chosen) await world.send(token, other);
} else {
  await world.send(token, 0);
  await world.recv(token, 0);
}
