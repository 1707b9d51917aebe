import { ENVELOPE_BYTES, type PieceTable } from "../../src/models/message-model.ts";
import { InputError } from "../../src/support/errors.ts";
import { formatCount, formatSeconds, significant } from "../../src/support/format.ts";
import { type Line, type Segment, segmentAt, timeOn } from "../measurement.ts";

/** What a message meets between two hosts when it is alone, before any factor. */
export interface Route {
  /** Seconds. */
  readonly latency: number;
  /** Bytes a second, after cross-traffic and the TCP window. */
  readonly rate: number;
  /** The tables of seconds that a message under `detachedBelow` bytes costs its sender and its receiver. */
  readonly overheads: readonly PieceTable[];
  readonly detachedBelow: number;
}

/** By the names that SimGrid 3.32 needs for tables. */
export type FactorSettings = Readonly<Record<"smpi/lat-factor" | "smpi/bw-factor", string>>;

/** Stands for the unlimited bandwidth of a flat segment. */
const LARGEST_BANDWIDTH_FACTOR = 1e6;
const ROUNDING = 1e-9;
export const WRITTEN_DIGITS = 8;

/**
 * The factors that make a message on `route` take the time of `segments`. The simulator's time for `s` bytes is
 *
 *     overhead(s) + latency × latencyFactor + (s + envelope) / (rate × bandwidthFactor)
 *
 * and a table's entry applies where s + envelope is strictly above its threshold.
 */
export function factorSettings(segments: readonly Segment[], route: Route): FactorSettings {
  const entries = pieceStarts(segments, route).map((from) => {
    const { latency, slope } = networkShare(segmentAt(segments, from), from, route);
    const wait = latency - slope * ENVELOPE_BYTES;
    return {
      threshold: from === 0 ? 0 : from + ENVELOPE_BYTES - 1,
      latency: wait > ROUNDING * latency ? wait / route.latency : 0,
      bandwidth: Math.min(LARGEST_BANDWIDTH_FACTOR, 1 / (slope * route.rate)),
    };
  });
  const table = (factor: "latency" | "bandwidth"): string =>
    entries.map((entry) => `${entry.threshold}:${significant(entry[factor], WRITTEN_DIGITS)}`).join(";");
  return { "smpi/lat-factor": table("latency"), "smpi/bw-factor": table("bandwidth") };
}

/** The sizes at which the fit or an overhead changes to another line. */
function pieceStarts(segments: readonly Segment[], { overheads, detachedBelow }: Route): number[] {
  const changes = overheads.flatMap((table) => [
    ...table.slice(0, -1).map(({ threshold }) => Math.floor(threshold) + 1),
    ...(table.length > 0 ? [detachedBelow] : []),
  ]);
  const starts = [...segments.map(({ from }) => from), ...changes.filter((size) => size <= detachedBelow)];
  return [...new Set(starts)].sort((a, b) => a - b);
}

/** What is left of `fitted` for the network, from `size` on, once the ranks' overheads are paid. */
function networkShare(fitted: Line, size: number, { overheads, detachedBelow }: Route): Line {
  let { latency, slope } = fitted;
  for (const table of size < detachedBelow ? overheads : []) {
    const [fixed, perByte] = (table.find(({ threshold }) => threshold < size) ?? table.at(-1))?.values ?? [0, 0];
    latency -= fixed;
    slope -= perByte;
  }
  if (slope >= 0 && latency - slope * ENVELOPE_BYTES >= -ROUNDING * fitted.latency) return { latency, slope };
  const measured = `${formatSeconds(timeOn(fitted, size))} at ${formatCount(size)} bytes`;
  throw new InputError(`the platform's smpi/os and smpi/or cost more than the measured line (${measured}) allows`, {
    fix: "Lower or remove those settings: the fit already includes the overheads.",
  });
}
