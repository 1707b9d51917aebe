// How long a fit takes, cross-validation included, and how that grows with the data.
//   npx tsx benchmarks/speed/calibration.ts [FILE]      Times in FILE are microseconds, unless it says otherwise.
import { fitModel } from "../../calibration/fit/fit.ts";
import { type Measurement, predictTime, type Segment } from "../../calibration/measurement.ts";
import { readMeasurements } from "../../calibration/read/read-measurements.ts";
import { MICROSECOND } from "../../calibration/read/unit-names.ts";
import { formatSeconds, plural } from "../../src/support/format.ts";

const SIZES = 7681;
const GROWTH = 10;
const OCTAVES = 23;
const NETWORK: readonly Segment[] = [
  { from: 0, latency: 50e-6, slope: 4e-8 },
  { from: 1420, latency: 95e-6, slope: 1.3e-8 },
  { from: 9360, latency: 170e-6, slope: 1.1e-8 },
  { from: 65536, latency: 580e-6, slope: 8.5e-9 },
];

/** Distinct sizes, log-spaced where whole numbers allow, with 4% of noise and a tenfold outlier in every 500. */
function generate(count: number): Measurement[] {
  let state = 1;
  return Array.from({ length: count }, (_, i) => {
    state = (state * 48271) % 2147483647;
    const size = i + Math.floor(2 ** ((OCTAVES * i) / count));
    const noise = 1 + 0.08 * (state / 2147483647 - 0.5);
    return { size, time: predictTime(NETWORK, size) * noise * (i % 500 === 499 ? 10 : 1) };
  });
}

function timeFit(name: string, measurements: readonly Measurement[]): number {
  const start = performance.now();
  const { segments } = fitModel(measurements);
  const seconds = (performance.now() - start) / 1000;
  const found = plural(segments.length, "segment");
  console.log(`${name}, ${plural(measurements.length, "point")}: ${formatSeconds(seconds)}, ${found}`);
  return seconds;
}

const file: string | undefined = process.argv[2];
if (file !== undefined) timeFit(file, readMeasurements(file, { unit: MICROSECOND }).measurements);
timeFit("generated, first run", generate(SIZES));
const small: number = timeFit("generated, warm", generate(SIZES));
const large: number = timeFit("generated, warm", generate(SIZES * GROWTH));
console.log(`${GROWTH} times the points take ${(large / small).toFixed(1)} times as long (target: at most 15)`);
