import { parse } from "csv-parse/sync";
import { toNumeral } from "./numbers.ts";
import type { TextLine } from "./rows.ts";
import { sizeUnit, timeUnit } from "./unit-names.ts";

export interface GridLine extends TextLine {
  readonly cells: readonly string[];
}

/** A text cut into cells, by the separator that makes a table of most of it. */
export interface Grid {
  readonly separator: string;
  readonly lines: readonly GridLine[];
  /** The table's rows have this many cells, and numbers in these. */
  readonly width: number;
  readonly numericColumns: readonly number[];
}

export const SPACES = " ";
/** In order of preference: a comma may also be a decimal mark. */
const SEPARATORS: readonly string[] = [";", "\t", "|", SPACES, ","];
const SAMPLED_LINES = 500;
export const LONGEST_ROW = 4096;

function isUnit(name: string): boolean {
  return (timeUnit(name) ?? sizeUnit(name)) !== undefined;
}

export function isNumeric(cell: string | undefined): boolean {
  const numeral = toNumeral(cell);
  return numeral !== undefined && (numeral.unit === "" || isUnit(numeral.unit));
}

export function splitCells(text: string, separator: string): string[] {
  if (text.length > LONGEST_ROW) return [];
  if (separator === SPACES) return splitAtSpaces(text);
  const cells = text.includes('"') ? splitQuoted(text, separator) : text.split(separator);
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== "") + 1);
}

/** A unit stays with its number, as in `4 KiB  12.5 us`. */
function splitAtSpaces(text: string): string[] {
  const cells: string[] = [];
  for (const word of text.replaceAll('"', "").match(/[^ \t]+/g) ?? []) {
    if (/\d$/.test(cells.at(-1) ?? "") && /^\D/.test(word) && isUnit(word)) cells[cells.length - 1] += word;
    else cells.push(word);
  }
  return cells;
}

function splitQuoted(text: string, delimiter: string): string[] {
  try {
    return parse(text, { delimiter, relax_quotes: true, ltrim: delimiter !== "\t" })[0] ?? [];
  } catch {
    // A line of a job log need not balance its quotes.
    return [text];
  }
}

/** Undefined when no line holds two numbers. */
export function findGrid(lines: readonly TextLine[]): Grid | undefined {
  const eligible = lines.filter(({ text }) => /\d/.test(text) && !isComment(text));
  const stride = Math.ceil(eligible.length / SAMPLED_LINES);
  const sample = eligible.filter((_, i) => i % stride === 0);
  const shapes = SEPARATORS.flatMap((separator) => shapesOf(sample, separator));
  if (shapes.length === 0) return undefined;
  const { separator, width, numericColumns } = shapes.reduce((best, shape) =>
    shape.votes > best.votes ? shape : best,
  );
  const split = lines.map(({ text, number }) => ({ text, number, cells: splitCells(text, separator) }));
  return { separator, width, numericColumns, lines: split };
}

export function isComment(text: string): boolean {
  return /^\s*"?(#|%|\/\/)/.test(text);
}

type Shape = Omit<Grid, "lines"> & { votes: number };

/** Lines vote for their shape. Under spaces, words count heavily against a line, so that a table outvotes a longer log. */
function shapesOf(lines: readonly TextLine[], separator: string): Shape[] {
  const shapes = new Map<string, Shape>();
  for (const { text } of lines) {
    const cells = splitCells(text, separator);
    const numericColumns = cells.flatMap((cell, column) => (isNumeric(cell) ? [column] : []));
    if (numericColumns.length < 2) continue;
    const key = `${cells.length}:${numericColumns}`;
    const shape = shapes.get(key) ?? { separator, width: cells.length, numericColumns, votes: 0 };
    shape.votes += separator === SPACES ? (numericColumns.length / cells.length) ** 3 : 1;
    shapes.set(key, shape);
  }
  return [...shapes.values()];
}
