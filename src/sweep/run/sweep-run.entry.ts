// smpirun, for one run of a sweep. Its first argument is a scratch folder, and it leads its own process group.
import { rmSync } from "node:fs";
import { main } from "../../cli/smpirun.ts";

const [folder, ...args] = process.argv.slice(2);

/** The channel closes when the sweep is gone, even by SIGKILL. This thread is free to see it: another simulates. */
function followSweep(): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } finally {
    process.kill(-process.pid, "SIGKILL");
  }
}

if (process.connected) process.once("disconnect", followSweep);
else followSweep();
main(args);
