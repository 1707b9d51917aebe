import { ENVELOPE_BYTES } from "../../src/models/message-model.ts";
import type { Line } from "../measurement.ts";
import { median } from "./median.ts";
import type { Samples } from "./samples.ts";

export interface Accuracy {
  /** In logarithmic error. */
  readonly tolerance: number;
  /** A longer range is thinned evenly to this many samples. */
  readonly mostSamples: number;
}

export const FINE: Accuracy = { tolerance: 1e-6, mostSamples: Infinity };
export const ROUGH: Accuracy = { tolerance: 5e-3, mostSamples: 96 };

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The steepest line through a point that a platform can express: the envelope's transfer is all its latency. */
export function proportionalLine(size: number, time: number): Line {
  const slope = time / (size + ENVELOPE_BYTES);
  return { latency: slope * ENVELOPE_BYTES, slope };
}

export function isExpressible({ latency, slope }: Line): boolean {
  return slope >= 0 && latency >= slope * ENVELOPE_BYTES;
}

/**
 * The expressible line of least logarithmic error over two groups or more.
 *
 * A line is a level times a shape, and the shape is given by its growth, ln(time at the largest size / time at the
 * smallest). For one shape the best level is the median of time / shape. That leaves a search in one dimension,
 * between no growth (a flat line) and that of the proportional line.
 */
export function fitLine(samples: Samples, first: number, end: number, accuracy: Accuracy): Line {
  const [from, to] = [samples.groupStarts[first], samples.groupStarts[end]];
  const [smallest, largest] = [samples.sizes[from], samples.sizes[to - 1]];
  const stride = Math.max(1, Math.ceil((to - from) / accuracy.mostSamples));
  const levels = new Float64Array(Math.ceil((to - from) / stride));
  const evaluate = (growth: number): Trial => {
    const rise = Math.expm1(growth) / (largest - smallest);
    for (let i = 0, at = from; i < levels.length; i++, at += stride) {
      levels[i] = samples.times[at] / (1 + rise * (samples.sizes[at] - smallest));
    }
    const level = median(levels);
    const slope = level * rise;
    const latency = Math.max(level - slope * smallest, slope * ENVELOPE_BYTES);
    return { growth, error: logDistance(levels, level), latency, slope };
  };
  const steepest = Math.log((largest + ENVELOPE_BYTES) / (smallest + ENVELOPE_BYTES));
  const { latency, slope } = goldenSection(evaluate, steepest, accuracy.tolerance);
  return { latency, slope };
}

interface Trial extends Line {
  readonly growth: number;
  readonly error: number;
}

/** Σ |ln(value / centre)|, as the logarithm of a product: one logarithm serves many values. */
function logDistance(values: Float64Array, centre: number): number {
  let sum = 0;
  let product = 1;
  for (let i = 0; i < values.length; i++) {
    product *= values[i] > centre ? values[i] / centre : centre / values[i];
    if (product > 1e100) {
      sum += Math.log(product);
      product = 1;
    }
  }
  return sum + Math.log(product);
}

function goldenSection(evaluate: (growth: number) => Trial, steepest: number, tolerance: number): Trial {
  let [low, high] = [0, steepest];
  let left = evaluate(high - GOLDEN * high);
  let right = evaluate(GOLDEN * high);
  while (high - low > tolerance) {
    if (left.error <= right.error) {
      [high, right] = [right.growth, left];
      left = evaluate(high - GOLDEN * (high - low));
    } else {
      [low, left] = [left.growth, right];
      right = evaluate(low + GOLDEN * (high - low));
    }
  }
  // The search only nears the ends of its range, where the best line often is.
  const ends = [low, high].filter((growth) => growth === 0 || growth === steepest).map(evaluate);
  return [...ends, left, right].reduce((best, trial) => (trial.error < best.error ? trial : best));
}
