// CG, conjugate gradients: estimate an eigenvalue of a random sparse matrix, spread over a grid of ranks.
//   smpirun -np 16 -platform cluster.xml benchmarks/nas/cg.ts A [--fold] [--sample RATIO]
import { world, wtime } from "smpi";
import { CLASSES } from "./cg/classes.ts";
import { InverseIteration, STEPS } from "./cg/solver.ts";
import { broadcastSettings, slowest } from "./common/collectives.ts";
import { readCommandLine, requirePowerOfTwoRanks } from "./common/command-line.ts";
import { isClose, report } from "./common/report.ts";

const TOLERANCE = 1e-10;

async function main(): Promise<void> {
  const run = readCommandLine({ name: "CG", classes: CLASSES });
  const { n, nonzeros, iterations, zeta } = run.problem;
  // Every rank needs a column of the matrix.
  requirePowerOfTwoRanks(run, 4 ** Math.floor(Math.log2(n)));
  await broadcastSettings(world);
  const method = new InverseIteration(run);
  await method.estimate(1); // Warms up.

  await world.barrier();
  const start = wtime();
  const estimate = await method.estimate(iterations);
  const seconds = await slowest(world, wtime() - start);

  const perRow = nonzeros * (nonzeros + 1);
  report(run, {
    size: n,
    iterations,
    seconds,
    operations: (2 * iterations * n * (3 + perRow + STEPS * (5 + perRow) + 3)) / 1e6,
    operationType: "floating point",
    results: { Zeta: estimate.zeta.toExponential(13), Residual: estimate.residual.toExponential(13) },
    verified: isClose(estimate.zeta, zeta, TOLERANCE),
  });
}

await main();
