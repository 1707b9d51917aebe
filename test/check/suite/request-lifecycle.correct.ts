// A persistent request is complete before it is started again.
import { world } from "smpi";

const cell = new Int32Array(1);
if (world.rank === 0) {
  const request = world.recvInit(cell, 1);
  for (let round = 0; round < 2; round++) {
    request.start();
    if (!(await request.test())) await request.wait();
  }
  await request.wait();
  request.free();
} else if (world.rank === 1) {
  for (let round = 0; round < 2; round++) await world.send(cell, 0);
}
