import { InputError } from "../../src/support/errors.ts";
import { didYouMean } from "../../src/support/suggest.ts";
import { type Grid, isComment, isNumeric, LONGEST_ROW, SPACES, splitCells } from "./grid.ts";
import type { ReadContext } from "./rows.ts";
import { saysRoundTrip, sizeUnit, timeUnit, unitIn, wordsOf } from "./unit-names.ts";

/** Where a table has its sizes and times, and what it says about them. */
export interface Layout {
  readonly sizeColumn: number;
  readonly timeColumn: number;
  /** Bytes. */
  readonly sizeUnit?: number;
  /** Seconds. */
  readonly timeUnit?: number;
  readonly roundTrip?: boolean;
}

/** How far above the first row a header or title is looked for, in lines that hold words. */
const HEADER_REACH = 6;
const RATE = /\/\s*s(ec)?\b|bps|bandwidth|throughput|(?<![a-z])(bw|rate|per)(?![a-z])/i;
const SIZE = /size|bytes?\b|length|\blen\b|payload/i;
const TIME = /time|latenc|\blat\b|duration|elapsed|delay|\brtt\b|round ?trip|one ?way|^t\b/i;
const NOT_A_MEASURE = /stamp|\b(date|start|end|std\w*|sd|dev\w*|var\w*|err\w*|jitter)\b/i;
const CENTRAL = /\b(avg|average|mean|median)\b/i;
const EXTREME = /\b(min|max|tail|total)/i;
/** As in "times (µs)", "in ms" or "unit: ns"; not as in "ran for 20 s". */
const STATED_UNIT = /(?:[([]|\b(?:in|units?|one.way|round.trip)[\s:=]+)(\p{L}+)/giu;

export function findLayout(grid: Grid, context: ReadContext): Layout {
  const firstRow = grid.lines.findIndex(
    ({ text, cells }) =>
      !isComment(text) && cells.length === grid.width && grid.numericColumns.every((i) => isNumeric(cells[i])),
  );
  const worded = grid.lines.slice(0, firstRow).filter(({ text }) => text.length <= LONGEST_ROW && /\p{L}/u.test(text));
  const above = worded.slice(-HEADER_REACH).map(({ text }) => text);
  const headings = findHeadings(above, grid);
  const place = { file: context.file, line: grid.lines[firstRow].number };
  const [sizeColumn, timeColumn] = context.columns
    ? context.columns.map((name) => namedColumn(name, headings, grid, place))
    : inferColumns(headings, grid, context, place);
  const timeHeading = headings[timeColumn] ?? "";
  const titles = above.filter((text) => isComment(text) || TIME.test(text) || /\bunits?\b/i.test(text));
  const stated = titles.flatMap((text) => [...text.matchAll(STATED_UNIT)].map(([, name]) => timeUnit(name)));
  const units = [...new Set(stated)].filter((unit) => unit !== undefined);
  return {
    sizeColumn,
    timeColumn,
    sizeUnit: unitIn(headings[sizeColumn] ?? "", sizeUnit),
    timeUnit: unitIn(timeHeading, timeUnit) ?? (units.length === 1 ? units[0] : undefined),
    roundTrip: saysRoundTrip(timeHeading) ?? saysRoundTrip(titles.filter((text) => !isHeader(text, grid)).join(" ")),
  };
}

/** The ways to cut a line into headings: under spaces, a heading may itself hold one. */
function cuts(line: string, { separator }: Grid): string[][] {
  const text = line.replace(/^\s*(#+|%|\/\/) */, "");
  const loose = [/\t+| {2,}/, /\s*[,;]\s*/, /\s+(?![\s([]|in\b)(?<!\bin\s+)/].map((gap) => text.trim().split(gap));
  return separator === SPACES ? loose : [splitCells(text, separator), ...loose];
}

function asHeadings(line: string, grid: Grid): string[] | undefined {
  return cuts(line, grid).find(
    (cells) =>
      (cells.length === grid.width || (grid.separator !== SPACES && cells.length > grid.width)) && namesColumns(cells),
  );
}

/** A title such as "latency test" can be cut to fit too, so a lone name counts only where its column usually is. */
function namesColumns(cells: readonly string[]): boolean {
  const size = cells.findIndex((cell) => sizeScore(cell) > 0);
  const time = cells.findIndex((cell, i) => i !== size && (timeScore(cell) > 0 || RATE.test(cell)));
  return time > 0 || size === 0 || (time === 0 && size > 0);
}

function isHeader(line: string, grid: Grid): boolean {
  return asHeadings(line, grid) !== undefined && grid.width > 2;
}

/** The header nearest the table; a row of units is joined to the names above it. Empty when there is none. */
function findHeadings(above: readonly string[], grid: Grid): string[] {
  const [nearest = [], next] = above
    .map((line) => asHeadings(line, grid))
    .filter((cells) => cells !== undefined)
    .reverse();
  const onlyUnits = nearest.every((cell) => wordsOf(cell).every((word) => timeUnit(word) ?? sizeUnit(word)));
  return onlyUnits && next ? next.map((name, i) => `${name} ${nearest[i] ?? ""}`) : nearest;
}

function sizeScore(heading: string): number {
  if (RATE.test(heading)) return 0;
  const words = wordsOf(heading).join(" ");
  return (
    Number(SIZE.test(words)) + Number(unitIn(heading, sizeUnit) !== undefined) + Number(/msg|message/i.test(words))
  );
}

function timeScore(heading: string): number {
  const words = wordsOf(heading).join(" ");
  if (RATE.test(heading) || NOT_A_MEASURE.test(words)) return 0;
  const evidence = 2 * Number(TIME.test(words)) + 4 * Number(unitIn(heading, timeUnit) !== undefined);
  return Math.max(0, evidence + 3 * Number(CENTRAL.test(words)) - Number(EXTREME.test(words)));
}

type Place = { readonly file: string; readonly line: number };

function inferColumns(headings: readonly string[], grid: Grid, { notify }: ReadContext, place: Place): number[] {
  const best = (score: (heading: string) => number, among: readonly number[]): number | undefined =>
    among.filter((i) => score(headings[i] ?? "") > 0).sort((a, b) => score(headings[b]) - score(headings[a]))[0];
  const usable = grid.numericColumns.filter((i) => !RATE.test(headings[i] ?? ""));
  const namedTime = best(timeScore, usable);
  const others = usable.filter((i) => i !== namedTime);
  const namedSize = best(sizeScore, others);
  const size = namedSize ?? others[0];
  const time = namedTime ?? others.find((i) => i !== size);
  if (size === undefined || time === undefined) {
    const fix = "Give a table of message sizes and ping-pong times, or name its columns with --columns SIZE,TIME.";
    throw new InputError(`no column of times beside the sizes, in "${headings.join(", ")}"`, { ...place, fix });
  }
  if (usable.length > 2 && (namedSize === undefined || namedTime === undefined)) {
    notify(
      `${place.file}: taking column ${size + 1} as sizes and ${time + 1} as times; --columns SIZE,TIME picks others`,
    );
  }
  return [size, time];
}

function namedColumn(name: string, headings: readonly string[], grid: Grid, place: Place): number {
  const column = /^\d+$/.test(name)
    ? Number(name) - 1
    : headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
  if (grid.numericColumns.includes(column)) return column;
  const fix =
    didYouMean(name, headings) ?? `The numbers are in columns ${grid.numericColumns.map((i) => i + 1).join(", ")}.`;
  throw new InputError(`--columns: the table has no column "${name}" of numbers`, { ...place, fix });
}
