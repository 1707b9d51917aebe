import { type Sampling, world } from "smpi";

const EXIT_BAD_USAGE = 2;

export type Classes<Problem> = Readonly<Record<"S" | "W" | "A" | "B" | "C", Problem>>;

export interface Benchmark<Problem> {
  /** In capitals, such as "CG". */
  readonly name: string;
  readonly classes: Classes<Problem>;
  /** The values of a second argument, for the benchmark that takes one. */
  readonly graphs?: readonly string[];
  /** Why `--sample` does not apply, if it does not. */
  readonly cannotSample?: string;
}

export interface Run<Problem = unknown> {
  readonly name: string;
  readonly className: string;
  readonly problem: Problem;
  readonly graph: string;
  /** Whether all ranks share the large arrays. */
  readonly fold: boolean;
  /** The share of the repeated computations to really run, when sampling. */
  readonly sampleRatio: number | undefined;
}

/** Ends the job with one message, although every rank finds the same fault. */
function refuse(message: string): never {
  if (world.rank !== 0) process.exit(0);
  console.error(message);
  process.exit(EXIT_BAD_USAGE);
}

function refuseUsage({ name, classes, graphs, cannotSample }: Benchmark<unknown>, fault: string): never {
  const operands = [Object.keys(classes), ...(graphs ? [graphs] : [])].map((values) => values.join("|"));
  const flags = cannotSample ? "[--fold]" : "[--fold] [--sample RATIO]";
  refuse(`${name}: ${fault}\nUsage: ${name.toLowerCase()}.ts ${operands.join(" ")} ${flags}`);
}

function listed(values: readonly unknown[]): string {
  return `${values.slice(0, -1).join(", ")} or ${values.at(-1)}`;
}

function choose(
  benchmark: Benchmark<unknown>,
  noun: string,
  word: string | undefined,
  valid: readonly string[],
): string {
  if (word !== undefined && valid.includes(word.toUpperCase())) return word.toUpperCase();
  const fault = word === undefined ? `the ${noun} is missing` : `there is no ${noun} "${word}"`;
  refuseUsage(benchmark, `${fault}; choose ${listed(valid)}`);
}

function readRatio(benchmark: Benchmark<unknown>, word: string = ""): number {
  if (benchmark.cannotSample) refuseUsage(benchmark, `--sample does not apply: ${benchmark.cannotSample}`);
  const ratio = word.endsWith("%") ? Number(word.slice(0, -1)) / 100 : Number(word);
  if (ratio > 0 && ratio <= 1) return ratio;
  refuseUsage(benchmark, `--sample takes a ratio above 0 and up to 1, such as 0.25 or 25%, not "${word}"`);
}

export function readCommandLine<Problem>(benchmark: Benchmark<Problem>): Run<Problem> {
  const { name, classes, graphs } = benchmark;
  const words = process.argv.slice(2);
  const operands: string[] = [];
  let fold = false;
  let sampleRatio: number | undefined;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--fold") fold = true;
    else if (word === "--sample") sampleRatio = readRatio(benchmark, words.shift());
    else if (word.startsWith("--sample=")) sampleRatio = readRatio(benchmark, word.slice("--sample=".length));
    else if (word.startsWith("-")) refuseUsage(benchmark, `there is no option ${word}`);
    else operands.push(word);
  }
  const className = choose(benchmark, "class", operands.shift(), Object.keys(classes));
  const graph = graphs ? choose(benchmark, "graph", operands.shift(), graphs) : "";
  if (operands.length > 0) refuseUsage(benchmark, `unexpected argument "${operands[0]}"`);
  return { name, className, problem: classes[className as keyof typeof classes], graph, fold, sampleRatio };
}

/** Refuses the number of ranks; `valid` says which would do. */
export function refuseRanks({ name, className, graph }: Run, valid: string): never {
  refuse(`${name}: class ${className}${graph && ` ${graph}`} runs on ${valid} ranks, not on ${world.size}`);
}

export function requirePowerOfTwoRanks(run: Run, most: number): void {
  const valid: number[] = [];
  for (let ranks = 1; ranks <= most; ranks *= 2) valid.push(ranks);
  if (!valid.includes(world.size)) refuseRanks(run, listed(valid));
}

/** What to tell a sampling macro whose block comes up `repeats` times; undefined without `--sample`. */
export function samplingOf({ sampleRatio }: Run, repeats: number): Sampling | undefined {
  return sampleRatio === undefined ? undefined : { iterations: Math.ceil(sampleRatio * repeats) };
}
