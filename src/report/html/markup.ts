import { escapeMarkup } from "../../support/markup.ts";

/** Text that is known to be well-formed HTML. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = string | number | Markup | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  return typeof content === "object" ? content.map(render).join("") : escapeMarkup(String(content));
}

/** A template that escapes whatever is put into it, unless that is Markup. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + render(values[i - 1]) + part));
}

/** Columns from `firstNumber` on are numbers, and align right. */
export function table(headings: readonly string[], firstNumber: number, rows: readonly (readonly Content[])[]): Markup {
  const align = (column: number): string => (column >= firstNumber ? "number" : "text");
  const head = headings.map((heading, i) => html`<th class="${align(i)}">${heading}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell, i) => html`<td class="${align(i)}">${cell}</td>`)}</tr>`);
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function section(id: string, title: string, lead: string, body: Content): Markup {
  return html`<section id="${id}"><h2>${title}</h2><p class="lead">${lead}</p>${body}</section>`;
}

/** Says what the page leaves out or sums up, if `applies`. */
export function aggregated(applies: boolean, text: string): Content {
  return applies ? html`<p class="aggregated"><b>Aggregated</b> ${text}</p>` : "";
}

export function swatch(kind: string, name: string): Markup {
  return html`<span class="key"><i class="swatch ${kind}"></i>${name}</span>`;
}
