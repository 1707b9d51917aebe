import { workerData } from "node:worker_threads";
import { requireCompiled } from "../../support/code-cache.ts";
import { packageFile } from "../../support/package-files.ts";

// The file that run.ts is linked into.
requireCompiled(packageFile("dist", "simulator.js"));
import("./run.ts")
  .then(({ runSmpirun }) => runSmpirun(workerData))
  // Exiting outright ends whatever the program has left open, as mpirun would.
  .then((code) => process.exit(code));
