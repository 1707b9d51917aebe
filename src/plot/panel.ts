import type { Panel, Point } from "./chart.ts";
import { type BarPlacement, type ColoredSeries, drawSeries } from "./marks.ts";
import { makeScale, type Scale, thinTicks } from "./scale.ts";
import { element, FONT_SIZE, MUTED_INK, text, textWidth } from "./svg.ts";

export type ColoredPanel = Omit<Panel, "series"> & { readonly series: readonly ColoredSeries[] };

/** The plotting area, in pixels from the panel's corner. */
interface Area {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

const MARGIN = { left: 84, right: 28, top: 10, title: 22, bottom: 54 } as const;
const DEFAULT_HEIGHT = 280;
const GRID_COLOR = "#e6e9ee";
const AXIS_COLOR = "#9aa5b1";
/** The share of the distance between two x values that their bars fill. */
const BAR_FILL = 0.76;
const WIDEST_BAR = 64;

function areaOf({ title, height = DEFAULT_HEIGHT }: Panel, width: number): Area {
  const top = MARGIN.top + (title === undefined ? 0 : MARGIN.title);
  return { left: MARGIN.left, right: width - MARGIN.right, top, bottom: top + height };
}

export function panelHeight(panel: Panel): number {
  return areaOf(panel, 0).bottom + MARGIN.bottom;
}

export function drawPanel(panel: ColoredPanel, width: number): string {
  const area = areaOf(panel, width);
  const points = panel.series.flatMap((series) => series.points);
  const [xs, ys] = [0, 1].map((coordinate) => points.map((point) => point[coordinate]));
  const bars = panel.series.filter((series) => series.kind === "bar");
  const inset = bars.length > 0 && !panel.x.categories ? (area.right - area.left) / (2 * new Set(xs).size + 1) : 0;
  const x = makeScale(panel.x, xs, area.left + inset, area.right - inset);
  const y = makeScale(panel.y, bars.length > 0 ? [...ys, 0] : ys, area.bottom, area.top);
  const baseline = panel.y.scale === "log" ? area.bottom : y.position(0);
  const marks = panel.series.map((series) => {
    const placed = series.points.map((point): Point => [x.position(point[0]), y.position(point[1])]);
    return drawSeries({ ...series, points: placed }, placeBars(bars, series, x, baseline));
  });
  return [drawXTicks(panel, x, area), drawYTicks(y, area), ...marks, drawFrame(panel, area)].join("\n");
}

function placeBars(bars: readonly ColoredSeries[], series: ColoredSeries, x: Scale, baseline: number): BarPlacement {
  const centres = [...new Set(bars.flatMap(({ points }) => points.map(([value]) => x.position(value))))];
  centres.sort((a, b) => a - b);
  const pitch = centres.slice(1).reduce((least, centre, i) => Math.min(least, centre - centres[i]), Infinity);
  const slot = Math.min(WIDEST_BAR, (pitch * BAR_FILL) / bars.length);
  return { offset: slot * (bars.indexOf(series) - bars.length / 2 + 0.04), width: slot * 0.92, baseline };
}

function drawXTicks({ x: { categories } }: Panel, scale: Scale, { left, right, top, bottom }: Area): string {
  const room = categories ? Math.max(textWidth("xxx"), (right - left) / categories.length - 4) : Infinity;
  const ticks = thinTicks(scale.ticks, ({ label }) => Math.min(room, textWidth(label) + 8));
  const drawn = ticks.map(({ position, label }) => {
    const grid = element("line", { x1: position, x2: position, y1: top, y2: bottom, stroke: GRID_COLOR });
    return (categories ? "" : grid) + text(label, { x: position, y: bottom + 18 }, room);
  });
  return element("g", { fill: MUTED_INK, "text-anchor": "middle" }, drawn.join(""));
}

function drawYTicks(scale: Scale, { left, right }: Area): string {
  const drawn = thinTicks(scale.ticks, () => FONT_SIZE * 1.5).map(
    ({ position, label }) =>
      element("line", { x1: left, x2: right, y1: position, y2: position, stroke: GRID_COLOR }) +
      text(label, { x: left - 7, y: position + 4 }),
  );
  return element("g", { fill: MUTED_INK, "text-anchor": "end" }, drawn.join(""));
}

function drawFrame({ title, x, y }: Panel, { left, right, top, bottom }: Area): string {
  const sideways = `translate(18 ${(top + bottom) / 2}) rotate(-90)`;
  return [
    element("path", { d: `M${left} ${top}V${bottom}H${right}`, fill: "none", stroke: AXIS_COLOR }),
    text(x.label, { x: (left + right) / 2, y: bottom + 39, "text-anchor": "middle" }, right - left),
    text(y.label, { transform: sideways, "text-anchor": "middle" }, bottom - top + MARGIN.bottom),
    title === undefined ? "" : text(title, { x: left, y: top - 10, "font-size": 13, "font-weight": 600 }, right - left),
  ].join("");
}
