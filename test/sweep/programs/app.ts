// Notes each start in starts.log. It fails on 3 ranks, and hangs on N ranks while a file hold-N exists.
import { appendFileSync, existsSync } from "node:fs";
import { compute, world } from "smpi";
import { FLOPS } from "./work.ts";

const launcher = Object.keys(process.env).filter((name) => /^(OMPI|PMIX?|HYDRA|MPI)_/.test(name));
const start = { ranks: world.size, pid: process.pid, sweep: process.ppid, args: process.argv.slice(2), launcher };
if (world.rank === 0) appendFileSync("starts.log", `${JSON.stringify(start)}\n`);
while (existsSync(`hold-${world.size}`)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
if (world.size === 3 && !existsSync("mended")) throw new Error('three, "really"');
await world.bcast(new Float64Array(50_000));
await compute(FLOPS / world.size);
if (world.rank === 0) console.log("done on", world.size);
