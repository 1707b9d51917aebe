import { phantom, world } from "smpi";

await world.bcast(phantom(1));
