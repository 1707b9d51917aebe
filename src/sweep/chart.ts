import { median } from "../../calibration/fit/median.ts";
import type { Axis, Chart, Panel, Point, Series } from "../plot/chart.ts";
import { textWidth } from "../plot/svg.ts";
import { formatCount, formatSeconds, plural } from "../support/format.ts";
import { choiceNames, describeChoices, varyingNames } from "./scenario.ts";
import { OK, type Row } from "./table/row.ts";

/** The palette's size. As many lines again are told apart by dashes. */
const COLORS = 8;
const MOST_LINES: number = 2 * COLORS;
const MOST_PANEL_ROWS = 24;
const MOST_BARS = 48;
const WIDEST_BAR_LABEL = 260;
/** An axis whose values span this ratio is logarithmic. */
const WIDE_RATIO = 10;

type Groups = [label: string, rows: Row[]][];

interface Layout extends Pick<Chart, "panels" | "columns" | "width"> {
  /** Whether some scenarios found no room. */
  readonly cut: boolean;
}

function groupBy<Key>(rows: readonly Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

function groupByChoices(rows: readonly Row[], names: readonly string[]): Groups {
  return [...groupBy(rows, ({ choices }) => describeChoices(choices, names))];
}

/** NaN when every one failed. */
function medianTime(rows: readonly Row[] = []): number {
  const times = rows.flatMap(({ figures }) => figures.simulated_time ?? []);
  return times.length === 0 ? Number.NaN : median(Float64Array.from(times));
}

function finitePoints(values: readonly number[], xOf: (index: number) => number): Point[] {
  return values.flatMap((value, i): Point[] => (Number.isFinite(value) ? [[xOf(i), value]] : []));
}

function scaleFor(values: readonly number[]): Pick<Axis, "scale" | "include"> {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const isWide = sorted[0] > 0 && sorted[sorted.length - 1] >= WIDE_RATIO * sorted[0];
  return isWide ? { scale: "log" } : { include: [0] };
}

/** Time and speed-up over the rank counts, with a line for each group. */
function scalingPanels(title: string, groups: Groups, counts: readonly number[]): Panel[] {
  const curves = groups.map(([, rows]) => {
    const byRanks = groupBy(rows, ({ ranks }) => ranks);
    return counts.map((ranks) => medianTime(byRanks.get(ranks)));
  });
  // Lines are comparable only from one base: the fewest ranks at which as many as possible have a time.
  const timed = counts.map((_, i) => curves.filter((times) => times[i] > 0).length);
  const base = timed.indexOf(timed.reduce((a, b) => Math.max(a, b)));
  const speedUps = curves.map((times) => times.map((time) => (time > 0 && times[base] / time) || Number.NaN));
  const ideal = counts.map((ranks, i) => (i < base ? Number.NaN : ranks / counts[base]));
  const points = (values: readonly number[]): Point[] => finitePoints(values, (i) => counts[i]);
  const lines = (all: readonly number[][]): Series[] =>
    all.map((values, i) => {
      const name = groups[i][0] || "simulated";
      return { kind: "line", name, points: points(values), markers: true, dashed: i >= COLORS };
    });
  const x: Axis = { label: "ranks", scale: scaleFor(counts).scale, ticks: counts, format: formatCount };
  const guide: Series = { kind: "line", name: "ideal", color: "#9aa5b1", dashed: true, points: points(ideal) };
  const gain = `speed-up over ${plural(counts[base], "rank")}`;
  return [
    {
      title: title || "Time",
      x,
      y: { label: "simulated time", format: formatSeconds, ...scaleFor(curves.flat()) },
      series: lines(curves),
    },
    {
      title: title || "Speed-up",
      x,
      y: { label: gain, ...scaleFor([...speedUps.flat(), ...ideal]) },
      series: [guide, ...lines(speedUps)],
    },
  ];
}

/** When there are more scenarios than colours, the choice with most values makes the lines and the rest make panels. */
function scalingLayout(rows: readonly Row[], counts: readonly number[]): Layout {
  const names = varyingNames(rows);
  const valueCount = (name: string): number => groupByChoices(rows, [name]).length;
  const fits = groupByChoices(rows, names).length <= COLORS;
  const lineNames = fits ? names : [...names].sort((a, b) => valueCount(b) - valueCount(a)).slice(0, 1);
  const panelNames = names.filter((name) => !lineNames.includes(name));
  const facets = groupByChoices(rows, panelNames);
  const panels = facets
    .slice(0, MOST_PANEL_ROWS)
    .flatMap(([title, own]) => scalingPanels(title, groupByChoices(own, lineNames).slice(0, MOST_LINES), counts));
  const cut = facets.length > MOST_PANEL_ROWS || groupByChoices(rows, lineNames).length > MOST_LINES;
  return { panels, columns: 2, width: 1000, cut };
}

/** With one rank count, scenarios stand side by side, and speed-up is over the first that has a time. */
function barLayout(rows: readonly Row[]): Layout {
  const names = varyingNames(rows);
  const all = [...groupBy(rows, ({ choices }) => names.map((name) => choices[name] ?? "none").join(", "))];
  const groups = all.slice(0, MOST_BARS);
  const categories = groups.map(([label]) => label || plural(rows[0].ranks, "rank"));
  const times = groups.map(([, own]) => medianTime(own));
  const base = Math.max(
    0,
    times.findIndex((time) => time > 0),
  );
  const panel = (title: string, y: Axis, values: readonly number[]): Panel => {
    const points = finitePoints(values, (i) => i);
    return {
      title,
      x: { label: names.join(", "), categories },
      y,
      series: [{ kind: "bar", color: "#0072b2", points }],
      height: 200,
    };
  };
  const speedUps = times.map((time) => times[base] / time);
  const panels = [
    panel(`Time on ${plural(rows[0].ranks, "rank")}`, { label: "simulated time", format: formatSeconds }, times),
    panel(`Speed-up over ${categories[base]}`, { label: "speed-up" }, speedUps),
  ];
  const labelWidth = Math.min(WIDEST_BAR_LABEL, Math.max(...categories.map((label) => textWidth(label))));
  return {
    panels,
    width: Math.max(800, Math.ceil((labelWidth + 12) * (groups.length + 2))),
    cut: all.length > MOST_BARS,
  };
}

/** There must be at least one row. */
export function sweepChart(rows: readonly Row[]): Chart {
  const counts = [...new Set(rows.map(({ ranks }) => ranks))].sort((a, b) => a - b);
  const { cut, ...layout } = counts.length > 1 ? scalingLayout(rows, counts) : barLayout(rows);
  const varying = varyingNames(rows);
  const constant = choiceNames(rows).filter((name) => !varying.includes(name));
  const failed = rows.filter(({ status }) => status !== OK).length;
  const remarks = [
    cut && "only the first scenarios fit; the CSV has all",
    failed > 0 && `${plural(failed, "failed run")} left out`,
    rows.some(({ repeat }) => repeat > 1) && "medians of the repeats",
    describeChoices(rows[0].choices, constant),
  ];
  return { title: rows[0].program, subtitle: remarks.filter(Boolean).join("; ") || undefined, ...layout };
}
