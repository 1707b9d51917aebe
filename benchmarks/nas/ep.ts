// EP, embarrassingly parallel: turn uniform random pairs into Gaussian ones, and add up the ranks' tallies.
//   smpirun -np 4 -platform cluster.xml benchmarks/nas/ep.ts A [--fold] [--sample RATIO]
import { IN_PLACE, MAX, SUM, sampleLocal, sharedMalloc, world, wtime } from "smpi";
import { allreduceReal, broadcastSettings } from "./common/collectives.ts";
import { type Run, readCommandLine, refuseRanks, samplingOf } from "./common/command-line.ts";
import { Random } from "./common/random.ts";
import { isClose, report } from "./common/report.ts";
import { CLASSES } from "./ep/classes.ts";

const SEED = 271828183;
const PAIRS_PER_BATCH = 65536;
const ANNULI = 10;
const TOLERANCE = 1e-8;

interface Tally {
  /** Of the deviates X and Y. */
  readonly sums: Float64Array;
  /** Pairs by ⌊max(|X|, |Y|)⌋. */
  readonly counts: Float64Array;
}

/** Marsaglia's polar method: a point inside the unit circle gives two Gaussian deviates. */
function tallyPairs(uniform: Float64Array, sums: Float64Array, counts: Float64Array): void {
  for (let i = 0; i < uniform.length; i += 2) {
    const x = 2 * uniform[i] - 1;
    const y = 2 * uniform[i + 1] - 1;
    const t = x * x + y * y;
    if (t > 1) continue;
    const scale = Math.sqrt((-2 * Math.log(t)) / t);
    sums[0] += x * scale;
    sums[1] += y * scale;
    // Rounding before taking the larger avoids a branch that no processor can predict.
    counts[Math.max(Math.abs(x * scale) | 0, Math.abs(y * scale) | 0)]++;
  }
}

/** Ranks take consecutive runs of batches; the first ranks get one more if they do not divide. */
function firstBatchOf(rank: number, batches: number): number {
  return rank * Math.floor(batches / world.size) + Math.min(rank, batches % world.size);
}

function tallyBatches(run: Run, first: number, end: number): Tally {
  const length = 2 * PAIRS_PER_BATCH;
  const uniform = run.fold ? sharedMalloc(Float64Array, length) : new Float64Array(length);
  const sums = new Float64Array(2);
  const counts = new Float64Array(ANNULI);
  const sampling = samplingOf(run, end - first);
  for (let batch = first; batch < end; batch++) {
    const tallyBatch = (): void => {
      new Random(SEED, batch * length).fill(uniform);
      tallyPairs(uniform, sums, counts);
    };
    if (sampling) sampleLocal(sampling, tallyBatch);
    else tallyBatch();
  }
  return { sums, counts };
}

async function main(): Promise<void> {
  const run = readCommandLine({ name: "EP", classes: CLASSES });
  const { problem } = run;
  const pairs = 2 ** problem.log2Pairs;
  const batches = pairs / PAIRS_PER_BATCH;
  if (world.size > batches) refuseRanks(run, `1 to ${batches}`);
  await broadcastSettings(world);

  await world.barrier();
  const start = wtime();
  const { sums, counts } = tallyBatches(run, firstBatchOf(world.rank, batches), firstBatchOf(world.rank + 1, batches));
  const sumX = await allreduceReal(world, sums[0], SUM);
  const sumY = await allreduceReal(world, sums[1], SUM);
  await world.allreduce(IN_PLACE, counts, SUM);
  const seconds = await allreduceReal(world, wtime() - start, MAX);

  report(run, {
    size: 2 * pairs,
    iterations: 0,
    seconds,
    operations: (2 * pairs) / 1e6,
    operationType: "random numbers generated",
    results: {
      "Gaussian pairs": counts.reduce((total, count) => total + count),
      Sums: `${sumX.toExponential(15)} ${sumY.toExponential(15)}`,
      Counts: counts.join(" "),
    },
    verified: isClose(sumX, problem.sumX, TOLERANCE) && isClose(sumY, problem.sumY, TOLERANCE),
  });
}

await main();
