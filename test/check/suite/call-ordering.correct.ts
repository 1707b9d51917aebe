// All ranks call two collectives in the same order.
import { SUM, world } from "smpi";

const cell = Int32Array.of(world.rank);
const steps = [() => world.bcast(cell), () => world.allreduceValue(1, SUM)];
for (const step of steps) await step();
