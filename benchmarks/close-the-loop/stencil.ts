// Times examples/heat.ts, which takes this program's arguments, and reports as the NAS benchmarks do.
import { world, wtime } from "smpi";

await world.barrier();
const start: number = wtime();
await import("../../examples/heat.ts");
await world.barrier();
if (world.rank === 0) console.log(`Time in seconds = ${wtime() - start}`);
