// FT, Fourier transform: solve a diffusion equation with 3-D FFTs, whose transposes are large alltoalls.
//   smpirun -np 16 -platform cluster.xml benchmarks/nas/ft.ts A [--fold] [--sample RATIO]
import { SUM, sharedMalloc, world, wtime } from "smpi";
import { broadcastSettings } from "./common/collectives.ts";
import { readCommandLine, requirePowerOfTwoRanks } from "./common/command-line.ts";
import { report } from "./common/report.ts";
import { CLASSES, type Problem } from "./ft/classes.ts";
import { computeDecay, evolve, generate, partialChecksum } from "./ft/diffusion.ts";
import { DistributedFft } from "./ft/distributed-fft.ts";
import { createLayout } from "./ft/layout.ts";

const TOLERANCE = 1e-12;

function matchesOfficial(checksums: readonly Float64Array[], problem: Problem): boolean {
  return problem.checksums.every(([real, imaginary], step) => {
    const error = Math.hypot(checksums[step][0] - real, checksums[step][1] - imaginary);
    return error <= TOLERANCE * Math.hypot(real, imaginary);
  });
}

/** In millions, by NPB's fit to an operation count. */
function operationsOf(points: number, steps: number): number {
  const log = Math.log(points);
  return (points * (14.8157 + 7.19641 * log + (5.23518 + 7.21113 * log) * steps)) / 1e6;
}

async function main(): Promise<void> {
  const run = readCommandLine({ name: "FT", classes: CLASSES });
  const { problem, fold } = run;
  const [nx, ny, nz] = problem.size;
  const steps = problem.checksums.length;
  requirePowerOfTwoRanks(run, nz * nz);
  await broadcastSettings(world, [1, 1, 1, 1, 1]);

  const layout = await createLayout(problem.size);
  const { points, space, frequencies } = layout;
  // A complex array holds the real and imaginary parts in turn.
  const field = fold ? sharedMalloc(Float64Array, 2 * points) : new Float64Array(2 * points);
  const spectrum = fold ? sharedMalloc(Float64Array, 2 * points) : new Float64Array(2 * points);
  const decay = fold ? sharedMalloc(Float64Array, points) : new Float64Array(points);
  const fft = new DistributedFft(layout, run);
  generate(field, space, problem.size);
  await fft.forward(spectrum, field); // Warms up.

  await world.barrier();
  const start = wtime();
  computeDecay(decay, frequencies, problem.size);
  generate(field, space, problem.size);
  await fft.forward(spectrum, field);
  const checksums = problem.checksums.map(() => new Float64Array(2));
  for (const checksum of checksums) {
    evolve(spectrum, decay);
    await fft.backward(field, spectrum);
    await world.reduce(partialChecksum(field, space, problem.size), checksum, SUM);
  }
  const seconds = wtime() - start;

  report(run, {
    size: problem.size.join("x"),
    iterations: steps,
    seconds,
    operations: operationsOf(nx * ny * nz, steps),
    operationType: "floating point",
    results: Object.fromEntries(
      checksums.map(([re, im], step) => [`Checksum ${step + 1}`, `${re.toExponential(12)} ${im.toExponential(12)}`]),
    ),
    verified: matchesOfficial(checksums, problem),
  });
}

await main();
