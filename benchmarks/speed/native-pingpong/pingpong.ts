// usage: pingpong.ts BATCHES BYTES TRIPS      Prints each batch's one-way time in seconds.
import { world, wtime } from "smpi";

async function bounce(message: Uint8Array, trips: number, rank: number): Promise<void> {
  for (let trip = 0; trip < trips; trip++) {
    if (rank === 0) await world.send(message, 1, 0);
    await world.recv(message, 1 - rank, 0);
    if (rank === 1) await world.send(message, 0, 0);
  }
}

const [batches, bytes, trips] = process.argv.slice(2).map(Number);
const message: Uint8Array = new Uint8Array(bytes).fill(1);
for (let batch = 0; batch < batches; batch++) {
  const start = wtime();
  await bounce(message, trips, world.rank);
  const seconds = wtime() - start;
  if (world.rank === 0) console.log(seconds / (2 * trips));
}
