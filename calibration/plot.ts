import type { Axis, Point, Series } from "../src/plot/chart.ts";
import { renderChart } from "../src/plot/render.ts";
import { formatBytes, formatSeconds, plural, significant } from "../src/support/format.ts";
import type { Fit } from "./fit/fit.ts";
import { type Measurement, predictTime, type Segment, timeOn } from "./measurement.ts";
import { formatPercent } from "./report.ts";

/** A line is a curve on log axes. */
const POINTS_AN_OCTAVE = 6;
/** Where an empty message is drawn, since a log axis has no zero. */
const EMPTY_AT = 0.5;
const GAP: Point = [Number.NaN, Number.NaN];

/** The data and the fit, above the residuals. Outliers are left out of the residuals, which they would flatten. */
export function plotFit(fit: Fit, files: readonly string[]): string {
  const { segments, kept, outliers, error } = fit;
  const [smallest, largest] = [kept[0].size, kept[kept.length - 1].size];
  const x: Axis = {
    label: "message size",
    scale: "log",
    format: formatBytes,
    include: outliers.map(({ size }) => drawnSize(size)),
  };
  const dots = (name: string, some: readonly Measurement[], y: (one: Measurement) => number): Series => ({
    kind: "scatter",
    name,
    points: some.map((one) => [drawnSize(one.size), y(one)]),
  });
  const times: Series[] = [
    dots("measured", kept, ({ time }) => time),
    { kind: "line", name: plural(segments.length, "segment"), points: curve(segments, smallest, largest) },
    { kind: "line", name: "best single line", dashed: true, points: curve(fit.bestLine.segments, smallest, largest) },
    ...(outliers.length > 0 ? [dots("outliers", outliers, ({ time }) => time)] : []),
  ];
  const residuals = dots("measured", kept, ({ size, time }) => time / predictTime(segments, size));
  const level: Series = { kind: "line", points: [smallest, largest].map((size) => [drawnSize(size), 1]) };
  const percent = (ratio: number): string => `${ratio > 1 ? "+" : ""}${significant((ratio - 1) * 100)}%`;
  return renderChart({
    title: `Ping-pong fit: ${files.join(", ")}`,
    subtitle: `mean error ${formatPercent(error.mean)}, worst ${formatPercent(error.worst)}`,
    panels: [
      { x, y: { label: "one-way time", scale: "log", format: formatSeconds }, series: times, height: 340 },
      {
        title: "Residuals",
        x,
        y: { label: "measured against fit", scale: "log", format: percent, include: [0.99, 1.01] },
        series: [level, residuals],
        height: 150,
      },
    ],
  });
}

function drawnSize(size: number): number {
  return Math.max(size, EMPTY_AT);
}

function curve(segments: readonly Segment[], smallest: number, largest: number): Point[] {
  return segments.flatMap((segment, i) => {
    const from = drawnSize(Math.max(segment.from, smallest));
    const ratio = (segments[i + 1]?.from ?? largest) / from;
    const steps = Math.max(1, Math.ceil(POINTS_AN_OCTAVE * Math.log2(ratio)));
    const sizes = Array.from({ length: steps + 1 }, (_, step) => from * ratio ** (step / steps));
    return [...sizes.map((size): Point => [size, timeOn(segment, size)]), GAP];
  });
}
