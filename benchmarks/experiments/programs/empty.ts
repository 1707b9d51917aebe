// The baseline for memory: ranks that only start and stop.
import { world } from "smpi";

await world.barrier();
