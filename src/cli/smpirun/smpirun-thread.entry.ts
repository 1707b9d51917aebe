import { workerData } from "node:worker_threads";
import { runSmpirun } from "./run.ts";

// Exiting outright ends whatever the program has left open, as mpirun would.
runSmpirun(workerData).then((code) => process.exit(code));
