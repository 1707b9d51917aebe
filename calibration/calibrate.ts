import { statSync } from "node:fs";
import path from "node:path";
import { InputError, type Notify } from "../src/support/errors.ts";
import { formatBytes, plural } from "../src/support/format.ts";
import { checkWritable, writeOutput } from "../src/support/output-file.ts";
import { countSizes, FEWEST_SIZES, type Fit, type FitOptions, fitModel } from "./fit/fit.ts";
import type { ExistingPlatform } from "./platform/existing-platform.ts";
import { type ClusterOptions, newPlatform, showsBandwidth } from "./platform/new-platform.ts";
import { plotFit } from "./plot.ts";
import { type MeasurementFile, type ReadOptions, readMeasurements } from "./read/read-measurements.ts";

export interface CalibrateOptions extends ReadOptions, FitOptions, ClusterOptions {
  /** Where the platform goes. Without it, none is written. */
  readonly output?: string;
  /** A platform to calibrate in place of a new cluster. */
  readonly existing?: ExistingPlatform;
  /** Where the SVG picture of the fit goes. */
  readonly plot?: string;
}

export interface Calibration {
  readonly sources: readonly MeasurementFile[];
  readonly fit: Fit;
  readonly output: string | undefined;
}

/** From measurement files to a written platform. Bad input throws an InputError before any file has changed. */
export async function calibrate(files: readonly string[], options: CalibrateOptions = {}): Promise<Calibration> {
  const { output, existing, plot, notify = (): void => {} } = options;
  checkOutput(output, files);
  checkOutput(plot, [...files, output, existing?.file]);
  const sources = files.map((file) => readMeasurements(file, options));
  const fit = fitSources(sources, options, notify);
  if (output !== undefined && existing) {
    const { calibratedPlatform } = await import("./platform/existing-platform.ts");
    writeOutput(output, await calibratedPlatform(existing, fit.segments, output, notify));
  } else if (output !== undefined) {
    writeOutput(output, newPlatform(fit, options));
  }
  const names = files.map((file) => path.basename(file));
  if (plot !== undefined) writeOutput(plot, plotFit(fit, names));
  return { sources, fit, output };
}

/** Refuses an output that cannot be written, or that would replace one of the `others`. */
export function checkOutput(output: string | undefined, others: readonly (string | undefined)[]): void {
  if (output === undefined) return;
  checkWritable(output);
  if (others.some((other) => other !== undefined && identity(other) === identity(output))) {
    throw new InputError("writing here would replace another file of this command", {
      file: output,
      fix: "Give the output a name of its own.",
    });
  }
}

/** Equal for two names of one file. */
function identity(file: string): string {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return path.resolve(file);
  }
}

function fitSources(sources: readonly MeasurementFile[], options: FitOptions, notify: Notify): Fit {
  const measurements = sources.flatMap((source) => source.measurements);
  const { file, lastLine } = sources[sources.length - 1];
  const sizes = countSizes(measurements);
  if (sizes < FEWEST_SIZES) {
    throw new InputError(`too few sizes: the table ends here after ${plural(sizes, "size")}`, {
      file,
      line: lastLine,
      fix: `A fit needs at least ${FEWEST_SIZES}. Measure sizes from a byte to a few megabytes.`,
    });
  }
  const fit = fitModel(measurements, options);
  if (!showsBandwidth(fit)) {
    const largest = formatBytes(fit.kept[fit.kept.length - 1].size);
    notify(`latency still rules at ${largest}, the largest size: measure larger messages to find the bandwidth`);
  }
  return fit;
}
