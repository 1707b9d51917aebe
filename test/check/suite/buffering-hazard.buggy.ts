// Both partners send first, which works only if sends are buffered.
import { world } from "smpi";

const [mine, theirs] = [Int32Array.of(world.rank), new Int32Array(1)];
const partner = world.rank ^ 1;
await world.send(mine, partner);
await world.recv(theirs, partner);
