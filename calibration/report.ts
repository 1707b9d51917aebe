import { formatCount, formatSeconds, formatTable, plural, withPrefix } from "../src/support/format.ts";
import type { Calibration } from "./calibrate.ts";
import { countSizes, type Errors, type Model } from "./fit/fit.ts";
import type { Segment } from "./measurement.ts";

const JSON_VERSION = 1;

export function formatPercent(share: number): string {
  return `${(100 * share).toFixed(share < 0.1 ? 2 : 1)}%`;
}

export function describeCalibration({ sources, fit }: Calibration): string {
  const read = sources.map(({ file, format, roundTrip, measurements }) => {
    const times = plural(measurements.length, roundTrip ? "round trip" : "one-way time");
    return `${file}: ${format}, ${times} at ${plural(countSizes(measurements), "size")}`;
  });
  const segments = fit.segments.map(({ from, latency, slope }, i) => {
    const next = fit.segments[i + 1];
    const range = `${formatCount(from)} ${next ? `to ${formatCount(next.from - 1)}` : "and up"}`;
    return [range, formatSeconds(latency, 4), slope > 0 ? withPrefix(1 / slope, "B/s") : "unlimited"];
  });
  const cells = ({ mean, worst }: Errors): string[] => [formatPercent(mean), formatPercent(worst)];
  const row = (name: string, model: Model): string[] => [name, ...cells(model.error), ...cells(model.crossValidated)];
  const errors = [
    ["error", "mean", "worst", "cross-validated mean", "worst"],
    row(plural(fit.segments.length, "segment"), fit),
    ...(fit.outliers.length > 0
      ? [[`  without ${plural(fit.outliers.length, "outlier")}`, ...cells(fit.errorWithoutOutliers)]]
      : []),
    row("best-fit single line", fit.bestLine),
    row("default single line", fit.defaultLine),
  ];
  const tables = [[["bytes", "latency", "bandwidth"], ...segments], errors].map((rows) => formatTable(rows));
  return [read.join("\n"), ...tables].join("\n\n");
}

/** In bytes, seconds and bytes a second. What has no bound is null. */
export function calibrationAsJson({ sources, fit, output }: Calibration): object {
  const line = ({ latency, slope }: Segment): object => ({ latency, bandwidth: slope > 0 ? 1 / slope : null });
  const errors = ({ error, crossValidated }: Model): object => ({ error, crossValidated });
  return {
    version: JSON_VERSION,
    sources: sources.map(({ file, format, roundTrip, measurements }) => ({
      file,
      format,
      roundTrip,
      measurements: measurements.length,
    })),
    objective: fit.objective,
    segments: fit.segments.map((segment, i) => ({
      from: segment.from,
      to: i + 1 < fit.segments.length ? fit.segments[i + 1].from - 1 : null,
      ...line(segment),
    })),
    ...errors(fit),
    errorWithoutOutliers: fit.errorWithoutOutliers,
    outliers: fit.outliers,
    bestLine: { ...line(fit.bestLine.segments[0]), ...errors(fit.bestLine) },
    defaultLine: { ...line(fit.defaultLine.segments[0]), ...errors(fit.defaultLine) },
    platform: output ?? null,
  };
}
