import { type Attributes, element, MUTED_INK, text, textWidth } from "../../plot/svg.ts";

/** A piece of a drawing, with its top left corner at the origin. */
export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

export interface Position {
  x: number;
  y: number;
}

export const HOST_STYLE: Attributes = { fill: "#dbeafe", stroke: "#2563eb" };
export const SWITCH_STYLE: Attributes = { fill: "#fde9c8", stroke: "#b45309" };
export const WIRE = "#8793a3";

const LINE_HEIGHT = 16;
const WIDEST_TEXT = 520;

export function placed({ markup }: Figure, x: number, y: number): string {
  return element("g", { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, markup);
}

export function line(from: Position, to: Position, style: Attributes = {}): string {
  return element("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, stroke: WIRE, ...style });
}

export function square({ x, y }: Position, size: number, style: Attributes): string {
  return element("rect", { x: x - size / 2, y: y - size / 2, width: size, height: size, rx: 2, ...style });
}

export function note(content: string, { x, y }: Position, anchor: "start" | "middle" = "start"): string {
  return text(content, { x, y: y + 4, fill: MUTED_INK, "text-anchor": anchor });
}

/** A bold line, if there is a title, over muted ones. */
export function caption(title: string | undefined, details: readonly string[] = []): Figure {
  const rows: [string, Attributes][] = details.map((detail) => [detail, { fill: MUTED_INK }]);
  if (title !== undefined) rows.unshift([title, { "font-weight": "bold" }]);
  const widest = Math.max(textWidth(title ?? "") * 1.15, ...details.map((detail) => textWidth(detail)));
  const markup = rows.map(([content, style], i) => text(content, { y: i * LINE_HEIGHT + 12, ...style }, WIDEST_TEXT));
  return { width: Math.min(widest, WIDEST_TEXT * 1.15), height: rows.length * LINE_HEIGHT, markup: markup.join("") };
}

/** One under the other, flush left. */
export function stacked(figures: readonly Figure[], gap: number = 10): Figure {
  let height = -gap;
  const markup = figures.map((figure) => {
    height += gap + figure.height;
    return placed(figure, 0, height - figure.height);
  });
  return { width: Math.max(...figures.map((figure) => figure.width)), height, markup: markup.join("") };
}

export function framed(content: Figure, padding: number, style: Attributes): Figure {
  const [width, height] = [content.width + 2 * padding, content.height + 2 * padding];
  const frame = element("rect", { width, height, rx: 6, ...style });
  return { width, height, markup: frame + placed(content, padding, padding) };
}

/** 0, 1... count - 1. */
export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}
