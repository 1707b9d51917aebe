import { escapeMarkup } from "../support/markup.ts";

export type Attributes = Record<string, string | number | undefined>;

export const INK = "#1f2933";
export const MUTED_INK = "#5f6b7a";
export const FONT_SIZE = 12;

/** A tenth of a pixel is finer than the eye, and keeps files small. */
export function pixels(value: number): string {
  return String(Math.round(value * 10) / 10);
}

/** `children` are markup; attribute values are escaped. */
export function element(name: string, attributes: Attributes, children?: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? pixels(value) : escapeMarkup(value ?? "")}"`);
  return `<${name}${written.join("")}${children === undefined ? "/>" : `>${children}</${name}>`}`;
}

/** An estimate, since the viewer picks the font. */
export function textWidth(content: string, fontSize: number = FONT_SIZE): number {
  return content.length * fontSize * 0.58;
}

/** Text wider than `room` is cut short, and shown whole as a tooltip. */
export function text(content: string, attributes: Attributes, room: number = Number.POSITIVE_INFINITY): string {
  const fitting = Math.floor(room / textWidth("x", Number(attributes["font-size"] ?? FONT_SIZE)) + 1e-6);
  if (content.length <= fitting) return element("text", attributes, escapeMarkup(content));
  const shown = `${[...content].slice(0, Math.max(1, fitting - 1)).join("")}…`;
  return element("text", attributes, escapeMarkup(shown) + element("title", {}, escapeMarkup(content)));
}
