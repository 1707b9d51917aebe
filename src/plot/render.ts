import { escapeMarkup } from "../support/markup.ts";
import type { Chart, Panel, Series } from "./chart.ts";
import { type ColoredSeries, drawSwatch, SWATCH_WIDTH } from "./marks.ts";
import { type ColoredPanel, drawPanel, panelHeight } from "./panel.ts";
import { element, FONT_SIZE, INK, MUTED_INK, text, textWidth } from "./svg.ts";

/** After Okabe and Ito's palette, whose colours stay distinct under the common kinds of colour blindness. */
const PALETTE: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#332288",
  "#000",
];
const GUIDE_COLOR = "#9aa5b1";
const EDGE = 20;
const LINE_HEIGHT = 20;

/** A part of the drawing, which is stacked under the part before it. */
interface Band {
  readonly markup: string;
  readonly height: number;
}

/** A standalone SVG document, which can also be placed inside HTML. */
export function renderChart(chart: Chart): string {
  const columns = Math.max(1, Math.min(chart.columns ?? 1, chart.panels.length));
  const width = chart.width ?? Math.max(800, 440 * columns);
  const panels = assignColors(chart.panels);
  const bands = [heading(chart, width), ...legend(panels, width)];
  for (let first = 0; first < panels.length; first += columns) {
    bands.push(panelRow(panels.slice(first, first + columns), Math.floor(width / columns)));
  }
  const parts = [element("title", {}, escapeMarkup(chart.title)), '<rect width="100%" height="100%" fill="#fff"/>'];
  let height = 0;
  for (const band of bands) {
    parts.push(element("g", { transform: `translate(0 ${height})` }, band.markup));
    height += band.height;
  }
  const frame = { xmlns: "http://www.w3.org/2000/svg", role: "img", width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { "font-family": "system-ui, Helvetica, Arial, sans-serif", "font-size": FONT_SIZE, fill: INK };
  return `${element("svg", { ...frame, ...font }, `\n${parts.join("\n")}\n`)}\n`;
}

function assignColors(panels: readonly Panel[]): ColoredPanel[] {
  const byName = new Map<string, string>();
  let used = 0;
  const colorOf = ({ name, color }: Series): string => {
    if (name === undefined) return color ?? GUIDE_COLOR;
    const chosen = color ?? byName.get(name) ?? PALETTE[used++ % PALETTE.length];
    byName.set(name, chosen);
    return chosen;
  };
  return panels.map((panel) => ({ ...panel, series: panel.series.map((one) => ({ ...one, color: colorOf(one) })) }));
}

function heading({ title, subtitle }: Chart, width: number): Band {
  const room = width - 2 * EDGE;
  const markup = text(title, { x: EDGE, y: 30, "font-size": 16, "font-weight": 600 }, room);
  if (subtitle === undefined) return { markup, height: 42 };
  return { markup: markup + text(subtitle, { x: EDGE, y: 50, fill: MUTED_INK }, room), height: 62 };
}

/** A band for each line of the legend. */
function legend(panels: readonly ColoredPanel[], width: number): Band[] {
  const entries = new Map<string, ColoredSeries>();
  for (const series of panels.flatMap((panel) => panel.series)) {
    if (series.name !== undefined && !entries.has(series.name)) entries.set(series.name, series);
  }
  const lines: string[] = [];
  let x = Infinity;
  for (const [name, series] of entries) {
    const indent = SWATCH_WIDTH + 6;
    if (x + indent + textWidth(name) > width - EDGE) {
      lines.push("");
      x = EDGE;
    }
    lines[lines.length - 1] += drawSwatch(series, x, 9) + text(name, { x: x + indent, y: 13 }, width - x - indent);
    x += indent + textWidth(name) + 16;
  }
  return lines.map((markup) => ({ markup, height: LINE_HEIGHT }));
}

function panelRow(panels: readonly ColoredPanel[], width: number): Band {
  const drawn = panels.map((panel, i) =>
    element("g", { transform: `translate(${i * width})` }, drawPanel(panel, width)),
  );
  return { markup: drawn.join("\n"), height: Math.max(...panels.map(panelHeight)) };
}
