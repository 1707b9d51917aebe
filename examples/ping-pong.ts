// Latency and bandwidth between the first rank and the last.
// usage: smpirun -np 2 ping-pong.ts
import { abort, world, wtime } from "smpi";

const ROUNDS = 10;
const last: number = world.size - 1;

if (world.size < 2) {
  console.error("ping-pong needs at least 2 ranks");
  abort(2);
}

for (let bytes = 1; bytes <= 1 << 20; bytes *= 16) {
  const ball = new Uint8Array(bytes);
  await world.barrier();
  const start = wtime();
  for (let round = 0; round < ROUNDS; round++) {
    if (world.rank === 0) {
      await world.send(ball, last);
      await world.recv(ball, last);
    } else if (world.rank === last) {
      await world.recv(ball, 0);
      await world.send(ball, 0);
    }
  }
  const oneWay = (wtime() - start) / (2 * ROUNDS);
  if (world.rank === 0) {
    console.log(`${bytes} bytes: ${(oneWay * 1e6).toFixed(1)} µs one way, ${(bytes / oneWay / 1e6).toFixed(2)} MB/s`);
  }
}
