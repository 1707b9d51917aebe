// The partners exchange with sendrecv.
import { world } from "smpi";

const [mine, theirs] = [Int32Array.of(world.rank), new Int32Array(1)];
const partner = world.rank ^ 1;
await world.sendrecv(mine, partner, 0, theirs, partner, 0);
