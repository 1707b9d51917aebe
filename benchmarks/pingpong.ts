// Measures round trips between ranks 0 and 1 in the way and the format of SKaMPI, for `smpi calibrate`.
//   mpirun -np 2 smpi native benchmarks/pingpong.ts > cluster.skampi
import { parseArgs } from "node:util";
import { abort, processorName, sharedMalloc, world, wtime } from "smpi";

const DEFAULTS = { min: 0, max: 4 * 2 ** 20, "per-octave": 4, refine: 128, warmup: 4, repeats: 16, seed: 1 };
const LEAST: Settings = { min: 0, max: 1, "per-octave": 1, refine: 0, warmup: 0, repeats: 1, seed: 0 };
const LARGEST_SETTING = 2 ** 31 - 1;
/** A gap between two sizes is worth splitting when its ends are this far off the lines on either side. */
const SURPRISING = 0.001;
const SPLITS_A_ROUND = 12;
/** The first warm-up is this many times as long as the others: the JIT must compile, and MPI must connect. */
const COLD_START = 2500;

type Settings = Record<keyof typeof DEFAULTS, number>;

interface Result {
  readonly size: number;
  /** The median round trip in seconds, as rank 0 and rank 1 saw it. */
  readonly time: number;
  readonly peerTime: number;
  readonly standardError: number;
}

function fail(cause: string): never {
  const flags = Object.entries(DEFAULTS).map(([name, value]) => `[--${name} ${value}]`);
  console.error(`pingpong: ${cause}\nusage: pingpong.ts ${flags.join(" ")}`);
  return abort(2);
}

/** Gives the settings, or what is wrong with them. */
function readSettings(): Settings | string {
  const names = Object.keys(DEFAULTS) as (keyof Settings)[];
  const settings = { ...DEFAULTS };
  try {
    const options = Object.fromEntries(names.map((name) => [name, { type: "string" as const }]));
    const { values } = parseArgs({ args: process.argv.slice(2), options });
    for (const name of names) settings[name] = Number(values[name] ?? DEFAULTS[name]);
  } catch (error) {
    return (error as Error).message;
  }
  const isValid = (name: keyof Settings): boolean =>
    Number.isInteger(settings[name]) && settings[name] >= LEAST[name] && settings[name] <= LARGEST_SETTING;
  const invalid = names.find((name) => !isValid(name));
  if (invalid) return `--${invalid} takes a whole number from ${LEAST[invalid]} to ${LARGEST_SETTING}`;
  if (settings.min > settings.max) return "--min is above --max";
  return world.size < 2 ? "it needs two ranks" : settings;
}

function logSpacedSizes({ min, max, "per-octave": perOctave }: Settings): number[] {
  const sizes = new Set([min, max]);
  for (let step = 0; 2 ** (step / perOctave) < max; step++) sizes.add(Math.round(2 ** (step / perOctave)));
  return [...sizes].filter((size) => size >= min);
}

/** So that a drift or a disturbance does not pass for an effect of size. Both ranks draw the same order. */
function shuffled(sizes: readonly number[], seed: number): number[] {
  const order = [...sizes];
  let state = seed;
  for (let i = order.length - 1; i > 0; i--) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const j = Math.floor((state / 2 ** 32) * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** The middles of the gaps that the lines on either side explain worst, which is where the protocol changes. */
function refinedSizes(sorted: readonly Result[]): number[] {
  const miss = (far: Result | undefined, near: Result, target: Result): number => {
    if (!far) return 0;
    const slope = (near.time - far.time) / (near.size - far.size);
    return Math.abs((near.time + slope * (target.size - near.size)) / target.time - 1);
  };
  const gaps = sorted.slice(1).map((right, i) => {
    const left = sorted[i];
    const surprise = Math.min(miss(sorted[i - 1], left, right), miss(sorted[i + 2], right, left));
    return { middle: Math.floor((left.size + right.size) / 2), surprise: right.size - left.size > 1 ? surprise : 0 };
  });
  const surprising = gaps.filter(({ surprise }) => surprise > SURPRISING).sort((a, b) => b.surprise - a.surprise);
  return surprising.slice(0, SPLITS_A_ROUND).map(({ middle }) => middle);
}

async function timeRoundTrips(message: Uint8Array, { warmup, repeats }: Settings): Promise<Float64Array> {
  const times = new Float64Array(repeats);
  for (let i = -warmup; i < repeats; i++) {
    const start = wtime();
    if (world.rank === 0) {
      await world.send(message, 1);
      await world.recv(message, 1);
    } else {
      await world.recv(message, 0);
      await world.send(message, 0);
    }
    if (i >= 0) times[i] = wtime() - start;
  }
  return times.sort();
}

/** Both ranks get the same result, so they agree on the sizes to measure next. */
async function measure(message: Uint8Array, settings: Settings): Promise<Result> {
  const times = await timeRoundTrips(message, settings);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const variance = times.reduce((sum, time) => sum + (time - mean) ** 2, 0) / Math.max(1, times.length - 1);
  const own = Float64Array.of(times[times.length >> 1], Math.sqrt(variance / times.length));
  const other = new Float64Array(own.length);
  await world.sendrecv(own, 1 - world.rank, 0, other, 1 - world.rank, 0);
  const [first, second] = world.rank === 0 ? [own, other] : [other, own];
  return { size: message.length, time: first[0], standardError: first[1], peerTime: second[0] };
}

async function measureAll(settings: Settings): Promise<Result[]> {
  const buffer = sharedMalloc(Uint8Array, settings.max).fill(1);
  await measure(buffer.subarray(0, 1), { ...settings, repeats: 1, warmup: COLD_START * settings.warmup });
  const results: Result[] = [];
  let sizes = logSpacedSizes(settings);
  const mostResults = sizes.length + settings.refine;
  while (sizes.length > 0) {
    for (const size of shuffled(sizes, settings.seed)) results.push(await measure(buffer.subarray(0, size), settings));
    results.sort((a, b) => a.size - b.size);
    sizes = refinedSizes(results).slice(0, mostResults - results.length);
  }
  return results;
}

function formatResults(results: readonly Result[], hosts: readonly string[], { repeats }: Settings): string {
  const microseconds = (seconds: number): string => (seconds * 1e6).toFixed(4);
  const rows = results.map(({ size, time, standardError, peerTime }) => {
    const cells = [size, ...[time, standardError].map(microseconds), repeats, ...[time, peerTime].map(microseconds)];
    return `count= ${String(size).padEnd(8)} ${cells.map((cell) => String(cell).padStart(12)).join(" ")}`;
  });
  return [
    `# Ping-pong between ${hosts[0]} and ${hosts[1]}, in SKaMPI's format`,
    "# bytes, median round trip (us), standard error, repeats, each rank's median",
    '# begin result "Pingpong_Send_Recv"',
    ...rows,
    '# end result "Pingpong_Send_Recv"',
  ].join("\n");
}

const settings: Settings | string = readSettings();
if (typeof settings === "string") {
  if (world.rank === 0) fail(settings);
} else {
  const hosts = await world.allgatherValue(processorName());
  const results = world.rank < 2 ? await measureAll(settings) : [];
  if (world.rank === 0) console.log(formatResults(results, hosts, settings));
}
