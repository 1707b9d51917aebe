import { InputError } from "../../src/support/errors.ts";
import { plural } from "../../src/support/format.ts";
import { type Measurement, predictTime, type Segment } from "../measurement.ts";
import { FINE, fitLine } from "./line-fit.ts";
import { findOutliers } from "./outliers.ts";
import { toSamples } from "./samples.ts";
import { fitSegments, type Objective, SEARCHES } from "./segments.ts";

export interface FitOptions {
  /** Chosen from the data by default. */
  readonly segments?: number;
  readonly objective?: Objective;
}

/** exp(e) − 1 for the mean and the largest e = |ln predicted − ln measured|: 0.02 is 2%. */
export interface Errors {
  readonly mean: number;
  readonly worst: number;
}

export interface Model {
  readonly segments: readonly Segment[];
  /** Over all measurements, outliers included. */
  readonly error: Errors;
  /** The same, with each size predicted by a model that was made without it. */
  readonly crossValidated: Errors;
}

export interface Fit extends Model {
  readonly objective: Objective;
  /** The measurements that were fitted, and those set aside; both sorted by size. */
  readonly kept: readonly Measurement[];
  readonly outliers: readonly Measurement[];
  readonly errorWithoutOutliers: Errors;
  /** The smallest message's time as latency, and the peak throughput as bandwidth. */
  readonly defaultLine: Model;
  readonly bestLine: Model;
}

/** Enough for a line, with one size left out to validate it. */
export const FEWEST_SIZES = 4;
export const MOST_SEGMENTS = 32;
const FOLDS = 5;

type Fitter = (sorted: readonly Measurement[]) => Segment[];

export function countSizes(measurements: readonly Measurement[]): number {
  return new Set(measurements.map(({ size }) => size)).size;
}

/** Fits the piece-wise linear model to positive times at `FEWEST_SIZES` sizes or more. */
export function fitModel(measurements: readonly Measurement[], options: FitOptions = {}): Fit {
  const { objective = "log-error", segments: count } = options;
  const all = measurements.toSorted((a, b) => a.size - b.size || a.time - b.time);
  const neededSizes = Math.max(FEWEST_SIZES, (count ?? 1) * SEARCHES[objective].sizesASegment);
  if (countSizes(all) < neededSizes) {
    const cause = `a fit of ${plural(count ?? 1, "segment")} needs ${neededSizes} sizes, and there are ${countSizes(all)}`;
    throw new InputError(cause, { fix: "Measure more sizes, or ask for fewer segments." });
  }
  const flagged = findOutliers(all);
  const affordable = countSizes(all.filter((_, i) => !flagged[i])) >= neededSizes;
  const outliers = new Set(all.filter((_, i) => affordable && flagged[i]));
  const kept = all.filter((measurement) => !outliers.has(measurement));
  const folds = splitIntoFolds(all, kept);
  const assess = (fit: Fitter, segments: Segment[] = fit(kept)): Model => ({
    segments,
    error: summarize(logErrors(segments, all)),
    crossValidated: summarize(folds.flatMap(({ training, heldOut }) => logErrors(fit(training), heldOut))),
  });
  const segments = fitSegments(kept, objective, count);
  return {
    ...assess((training) => fitSegments(training, objective, segments.length), segments),
    objective,
    kept,
    outliers: [...outliers],
    errorWithoutOutliers: summarize(logErrors(segments, kept)),
    defaultLine: assess(defaultLine),
    bestLine: assess(bestLine),
  };
}

/** Deals the fitted sizes out in turn. All measurements of a size are held out together, or they would give it away. */
function splitIntoFolds(
  all: readonly Measurement[],
  kept: readonly Measurement[],
): { training: Measurement[]; heldOut: Measurement[] }[] {
  const foldOf = new Map([...new Set(kept.map(({ size }) => size))].map((size, i) => [size, i % FOLDS]));
  return Array.from({ length: FOLDS }, (_, fold) => ({
    training: kept.filter(({ size }) => foldOf.get(size) !== fold),
    heldOut: all.filter(({ size }) => (foldOf.get(size) ?? 0) === fold),
  }));
}

export function peakThroughput(measurements: readonly Measurement[]): number {
  return measurements.reduce((peak, { size, time }) => Math.max(peak, size / time), 0);
}

function defaultLine(sorted: readonly Measurement[]): Segment[] {
  return [{ from: 0, latency: sorted[0].time, slope: 1 / peakThroughput(sorted) }];
}

function bestLine(sorted: readonly Measurement[]): Segment[] {
  const samples = toSamples(sorted);
  return [{ from: 0, ...fitLine(samples, 0, samples.groupCount, FINE) }];
}

function logErrors(segments: readonly Segment[], measurements: readonly Measurement[]): number[] {
  return measurements.map(({ size, time }) => Math.abs(Math.log(predictTime(segments, size) / time)));
}

function summarize(errors: readonly number[]): Errors {
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  return { mean: Math.expm1(mean), worst: Math.expm1(errors.reduce((a, b) => Math.max(a, b))) };
}
