// IS, integer sort: rank random keys with a bucket sort, whose heart is one large alltoallv a pass.
//   smpirun -np 16 -platform cluster.xml benchmarks/nas/is.ts A [--fold]
import { SUM, world, wtime } from "smpi";
import { broadcastSettings, slowest } from "./common/collectives.ts";
import { readCommandLine, requirePowerOfTwoRanks } from "./common/command-line.ts";
import { report } from "./common/report.ts";
import { CLASSES, PASSES } from "./is/classes.ts";
import { BucketSort } from "./is/sort.ts";

const BOUNDARY_TAG = 1000;

/** Whether these keys are in order, and follow those of the rank before. */
async function isInOrder(sorted: Int32Array): Promise<boolean> {
  const { rank, size } = world;
  const previous = new Int32Array(1);
  const arrival = rank > 0 ? world.irecv(previous, rank - 1, BOUNDARY_TAG) : undefined;
  if (rank + 1 < size) await world.send(Int32Array.of(sorted.at(-1) ?? 0), rank + 1, BOUNDARY_TAG);
  await arrival?.wait();
  return sorted.every((key, i) => key >= (i === 0 ? previous[0] : sorted[i - 1]));
}

async function main(): Promise<void> {
  const run = readCommandLine({
    name: "IS",
    classes: CLASSES,
    cannotSample: "what each pass computes decides the sizes of its messages",
  });
  const { problem } = run;
  requirePowerOfTwoRanks(run, problem.maxRanks);
  await broadcastSettings(world);
  const sort = new BucketSort(problem, run.fold);
  await sort.pass(1); // Warms up.

  const start = wtime();
  let passed = 0;
  for (let pass = 1; pass <= PASSES; pass++) passed += await sort.pass(pass);
  const seconds = await slowest(world, wtime() - start);

  if (await isInOrder(sort.sortedKeys())) passed++;
  const passedByAll = new Int32Array(1);
  await world.reduce(Int32Array.of(passed), passedByAll, SUM);
  const checks = PASSES * problem.testIndices.length + world.size;
  report(run, {
    size: problem.keys,
    iterations: PASSES,
    seconds,
    operations: (PASSES * problem.keys) / 1e6,
    operationType: "keys ranked",
    results: { "Checks passed": `${passedByAll[0]} of ${checks}` },
    verified: passedByAll[0] === checks,
  });
}

await main();
