// Times a scatter or an alltoall. Prints, for each block size in bytes, a JSON list of every rank's seconds.
//   smpirun -np 16 collective.ts scatter|alltoall BYTES...
import { phantom, world, wtime } from "smpi";

const [operation, ...sizes]: string[] = process.argv.slice(2);

for (const bytes of sizes.map(Number)) {
  const all = phantom(bytes * world.size, Uint8Array);
  await world.barrier();
  const start = wtime();
  if (operation === "scatter") await world.scatter(all, phantom(bytes, Uint8Array));
  else await world.alltoall(all, phantom(bytes * world.size, Uint8Array));
  const seconds = wtime() - start;
  // Keeps the gather from competing with the slower ranks' messages.
  await world.barrier();
  const times = await world.gatherValue(seconds);
  if (times) console.log(JSON.stringify(times));
}
