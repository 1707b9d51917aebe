import type { Point, Series } from "./chart.ts";
import { element, pixels } from "./svg.ts";

/** A series with its colour settled. */
export type ColoredSeries = Series & { readonly color: string };

/** Where a series' bars stand, in pixels; `offset` goes from a point's x to its bar's left edge. */
export interface BarPlacement {
  readonly offset: number;
  readonly width: number;
  readonly baseline: number;
}

/** From this many points on, dots are drawn smaller. */
const CROWDED = 400;

function isDrawable([x, y]: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

/** Draws a series whose points are already in pixels. */
export function drawSeries(series: ColoredSeries, bars: BarPlacement): string {
  if (series.kind === "bar") return drawBars(series, bars);
  if (series.kind === "scatter") return drawDots(series, series.points.length < CROWDED ? 6 : 3.5, 0.7);
  return drawLine(series) + (series.markers ? drawDots(series, 7, 1) : "");
}

function drawLine({ points, color, dashed, name }: ColoredSeries): string {
  const steps = points.map((point, i) => {
    if (!isDrawable(point)) return "";
    return `${i > 0 && isDrawable(points[i - 1]) ? "L" : "M"}${point.map(pixels).join(" ")}`;
  });
  return element("path", {
    d: steps.join(""),
    fill: "none",
    stroke: color,
    "stroke-width": dashed || name === undefined ? 1.3 : 2,
    "stroke-linejoin": "round",
    "stroke-dasharray": dashed ? "5 4" : undefined,
  });
}

/** A dot is a round cap on a stroke of no length, and dots on one spot are drawn once: dense data stays small. */
function drawDots({ points, color }: ColoredSeries, diameter: number, opacity: number): string {
  const spots = new Set(points.filter(isDrawable).map((point) => `M${point.map(pixels).join(" ")}h0`));
  const d = [...spots].join("");
  return element("path", { d, stroke: color, "stroke-width": diameter, "stroke-linecap": "round", opacity });
}

function drawBars({ points, color }: ColoredSeries, { offset, width, baseline }: BarPlacement): string {
  const bars = points
    .filter(isDrawable)
    .map(([x, y]) =>
      element("rect", { x: x + offset, y: Math.min(y, baseline), width, height: Math.abs(y - baseline), rx: 1 }),
    );
  return element("g", { fill: color }, bars.join(""));
}

export const SWATCH_WIDTH = 22;

/** A sample of the series for the legend, starting at `x` and centred on `y`. */
export function drawSwatch(series: ColoredSeries, x: number, y: number): string {
  const middle = x + SWATCH_WIDTH / 2;
  if (series.kind === "bar") {
    return drawBars({ ...series, points: [[middle, y - 6]] }, { offset: -6, width: 12, baseline: y + 6 });
  }
  const dot = series.kind === "scatter" || series.markers ? drawDots({ ...series, points: [[middle, y]] }, 7, 1) : "";
  const ends = [x, x + SWATCH_WIDTH].map((end): Point => [end, y]);
  return (series.kind === "line" ? drawLine({ ...series, points: ends }) : "") + dot;
}
