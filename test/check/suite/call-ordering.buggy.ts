// One rank calls two collectives in the other order.
import { SUM, world } from "smpi";

const cell = Int32Array.of(world.rank);
const steps = [() => world.bcast(cell), () => world.allreduceValue(1, SUM)];
for (const step of world.rank === 1 ? steps.reverse() : steps) await step();
