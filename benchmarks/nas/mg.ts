// MG, multigrid: solve Poisson's equation on a periodic cube with V-cycles, exchanging halos on every level.
//   smpirun -np 16 -platform cluster.xml benchmarks/nas/mg.ts A [--fold] [--sample RATIO]
import { type Comm, world, wtime } from "smpi";
import { broadcastSettings, slowest } from "./common/collectives.ts";
import { readCommandLine, requirePowerOfTwoRanks } from "./common/command-line.ts";
import { isClose, report } from "./common/report.ts";
import { CLASSES } from "./mg/classes.ts";
import { Multigrid } from "./mg/multigrid.ts";

const TOLERANCE = 1e-8;
const OPERATIONS_PER_POINT = 58;

async function main(): Promise<void> {
  const run = readCommandLine({ name: "MG", classes: CLASSES });
  const { n, iterations, norm } = run.problem;
  // Every rank needs two points a side on the finest level.
  requirePowerOfTwoRanks(run, (n / 2) ** 3);
  const comm = (await world.split(0, world.rank)) as Comm;
  await comm.barrier();
  await broadcastSettings(comm, [1, 1, 1, 1, 1, 8, 1]);

  const multigrid = new Multigrid(comm, run);
  await multigrid.buildRightSide();
  await multigrid.normOf(multigrid.v);
  await multigrid.solve(1); // Warms up.
  await multigrid.buildRightSide();

  await comm.barrier();
  const start = wtime();
  const residual = await multigrid.normOf(await multigrid.solve(iterations));
  const seconds = await slowest(comm, wtime() - start);

  report(run, {
    size: `${n}x${n}x${n}`,
    iterations,
    seconds,
    operations: (OPERATIONS_PER_POINT * iterations * n ** 3) / 1e6,
    operationType: "floating point",
    results: { "L2 norm": residual.l2.toExponential(13), "Largest residual": residual.largest.toExponential(13) },
    verified: isClose(residual.l2, norm, TOLERANCE),
  });
}

await main();
