import { significant } from "../support/format.ts";
import type { Axis } from "./chart.ts";

export interface Tick {
  readonly position: number;
  readonly label: string;
}

/** An axis laid over pixels. */
export interface Scale {
  /** Not finite for a value that the axis cannot show. */
  position(value: number): number;
  readonly ticks: readonly Tick[];
}

/** The share of the data's span left free at each end. */
const PADDING = 0.04;
const WANTED_TICKS = 6;

/** Lays `axis` over the pixels `from` (its lowest value) to `to`, so that it holds all of `values`. */
export function makeScale(axis: Axis, values: readonly number[], from: number, to: number): Scale {
  const { categories } = axis;
  if (categories) {
    const position = (index: number): number => from + ((index + 0.5) / categories.length) * (to - from);
    return { position, ticks: categories.map((label, index) => ({ position: position(index), label })) };
  }
  const logarithmic = axis.scale === "log";
  const project = logarithmic ? Math.log10 : Number;
  const [low, high] = paddedRange([...values, ...(axis.include ?? [])].map(project), logarithmic);
  const position = (value: number): number => from + ((project(value) - low) / (high - low)) * (to - from);
  const format = axis.format ?? ((value: number): string => significant(value, 10));
  const ticks = (axis.ticks ?? (logarithmic ? logTicks(low, high) : linearTicks(low, high)))
    .filter((value) => project(value) >= low && project(value) <= high)
    .sort((a, b) => a - b)
    .map((value) => ({ position: position(value), label: format(value) }));
  return { position, ticks };
}

function paddedRange(values: readonly number[], logarithmic: boolean): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  const flat = high - low <= Math.abs(high) * 1e-9;
  const margin = flat ? (logarithmic ? 0.5 : Math.abs(high) / 2 || 1) : (high - low) * PADDING;
  // A linear axis that starts at zero keeps it as its baseline.
  return [low === 0 && !logarithmic ? 0 : low - margin, high + margin];
}

/** The multiples of `step` from `low` to `high`. */
function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

function linearTicks(low: number, high: number): number[] {
  const rough = (high - low) / (WANTED_TICKS + 1);
  const decade = 10 ** Math.floor(Math.log10(rough));
  return multiples(low, high, decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10));
}

/** `low` and `high` are exponents of ten. */
function logTicks(low: number, high: number): number[] {
  const decades = high - low;
  if (decades < 1) return linearTicks(10 ** low, 10 ** high);
  const mantissas = decades < 3 ? [1, 2, 5] : [1];
  const exponents = multiples(Math.floor(low), high, Math.ceil(decades / (2 * WANTED_TICKS)));
  return exponents.flatMap((exponent) => mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)));
}

/** Leaves out each tick that comes closer to the last one kept than the `room` that the two need. */
export function thinTicks(ticks: readonly Tick[], room: (tick: Tick) => number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const last = kept.at(-1);
    if (!last || Math.abs(tick.position - last.position) >= (room(tick) + room(last)) / 2) kept.push(tick);
  }
  return kept;
}
