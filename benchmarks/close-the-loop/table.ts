import { median } from "../../calibration/fit/median.ts";
import { formatSeconds } from "../../src/support/format.ts";

/** One program over one medium. Times are seconds, one for each run. */
export interface Comparison {
  readonly program: string;
  readonly medium: string;
  readonly predicted: readonly number[];
  readonly measured: readonly number[];
}

function medianOf(times: readonly number[]): number {
  return median(Float64Array.from(times));
}

/** Of the medians, as a share of the measured time. Positive when the prediction is too long. */
function errorOf({ predicted, measured }: Comparison): number {
  return medianOf(predicted) / medianOf(measured) - 1;
}

function meanError(comparisons: readonly Comparison[]): number {
  return comparisons.reduce((sum, comparison) => sum + Math.abs(errorOf(comparison)), 0) / comparisons.length;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function signedPercent(share: number): string {
  return `${share < 0 ? "−" : "+"}${percent(Math.abs(share))}`;
}

function rowOf(comparison: Comparison): string[] {
  const { program, medium, predicted, measured } = comparison;
  const typical = medianOf(measured);
  const spread = [Math.min(...measured), Math.max(...measured)].map((time) => signedPercent(time / typical - 1));
  const times = [medianOf(predicted), typical].map((time) => formatSeconds(time));
  return [program, medium, ...times, spread.join(" to "), signedPercent(errorOf(comparison))];
}

/** In Markdown, with the mean errors below. */
export function formatComparisons(comparisons: readonly Comparison[]): string {
  const heading = ["program", "medium", "predicted", "measured", "spread of the real runs", "error"];
  const rows = [heading, ["---", "---", "---:", "---:", "---:", "---:"], ...comparisons.map(rowOf)];
  const means = [...new Set(comparisons.map(({ medium }) => medium))].map(
    (medium) => `${percent(meanError(comparisons.filter((row) => row.medium === medium)))} over ${medium}`,
  );
  const table = rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  return `${table}\n\nMean error: ${percent(meanError(comparisons))} (${means.join(", ")}).`;
}
