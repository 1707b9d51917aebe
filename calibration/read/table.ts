import { InputError } from "../../src/support/errors.ts";
import { plural } from "../../src/support/format.ts";
import { type Grid, type GridLine, isComment, isNumeric, SPACES } from "./grid.ts";
import type { Layout } from "./headings.ts";
import { type DecimalMark, decimalMarkOf, type Numeral, numberFrom, toNumeral, wholeNumberFrom } from "./numbers.ts";
import type { ReadContext, Row } from "./rows.ts";
import { sizeUnit, timeUnit } from "./unit-names.ts";

/** What stands where a time should: a failed computation or a slip of the hand, as opposed to a word of a job log. */
const BROKEN_NUMBER = /^[-+]?(nan|inf(inity)?|\d[^\s:/]*)$/i;

/** The rows of a table. Lines of another shape, such as those of a job log, are passed over. */
export function readRows(grid: Grid, layout: Layout, context: ReadContext): Row[] {
  const sized = grid.lines.filter(({ text, cells }) => !isComment(text) && isNumeric(cells[layout.sizeColumn]));
  const lines = sized.filter((line) => isRow(line, grid, layout));
  checkOtherLines(sized, lines, grid, layout, context);
  const sizes = readSizes(numerals(lines, layout.sizeColumn), layout);
  const times = numerals(lines, layout.timeColumn);
  const bySize = sizes.map((_, i) => i).sort((a, b) => sizes[a] - sizes[b]);
  const mark = decimalMarkOf(bySize.map((i) => times[i].digits)) ?? assumedMark(times, grid, context);
  return lines.map(({ number }, i) => ({
    line: number,
    size: sizes[i],
    time: numberFrom(times[i].digits, mark),
    unit: times[i].unit === "" ? layout.timeUnit : timeUnit(times[i].unit),
  }));
}

/** Under spaces a missing cell shifts the others, and prose can start with numbers, so the shape must match. */
function isRow({ cells }: GridLine, { separator, width, numericColumns }: Grid, layout: Layout): boolean {
  if (!isNumeric(cells[layout.timeColumn])) return false;
  if (separator !== SPACES || cells[width]?.startsWith("#")) return true;
  return cells.length === width && numericColumns.every((i) => isNumeric(cells[i]) || BROKEN_NUMBER.test(cells[i]));
}

/** A line with a size but no usable time, in the table or touching it, must not vanish in silence. */
function checkOtherLines(
  sized: readonly GridLine[],
  rows: readonly GridLine[],
  grid: Grid,
  { timeColumn }: Layout,
  { file, notify }: ReadContext,
): void {
  if (rows.length === 0) return;
  const [first, last] = [rows[0].number - 1, rows[rows.length - 1].number + 1];
  const read = new Set(rows);
  const skipped = sized.filter((line) => line.number >= first && line.number <= last && !read.has(line));
  const broken = skipped.find(
    ({ cells }) =>
      cells.length === grid.width && !isNumeric(cells[timeColumn]) && BROKEN_NUMBER.test(cells[timeColumn]),
  );
  if (broken) {
    const cause = `the time "${broken.cells[timeColumn]}" is not a positive number`;
    throw new InputError(cause, { file, line: broken.number, fix: "Correct or remove this line." });
  }
  if (skipped.length === 0) return;
  const more = skipped.length > 1 ? `, and ${plural(skipped.length - 1, "other")} like it` : "";
  notify(`${file}:${skipped[0].number}: skipped this line, which is not a whole row of the table${more}`);
}

function numerals(lines: readonly GridLine[], column: number): Numeral[] {
  return lines.map(({ cells }) => toNumeral(cells[column]) as Numeral);
}

function readSizes(column: readonly Numeral[], layout: Layout): number[] {
  const mark = decimalMarkOf(column.map(({ digits }) => digits));
  return column.map(({ digits, unit }) => {
    const bytes = unit === "" ? (layout.sizeUnit ?? 1) : (sizeUnit(unit) ?? Number.NaN);
    if (bytes !== 1) return Math.round(numberFrom(digits, mark ?? ".") * bytes);
    // 1.000 is one byte only among sizes that all have a fraction of zeros.
    const value = numberFrom(digits, mark ?? ".");
    return mark !== undefined && Number.isInteger(value) ? value : wholeNumberFrom(digits);
  });
}

/** For times that all look like 1.234, or all like 1,234: the mark that they show is taken as decimal. */
function assumedMark(times: readonly Numeral[], { separator }: Grid, { file, notify }: ReadContext): DecimalMark {
  const withComma = times.find(({ digits }) => digits.includes(","));
  if (withComma && separator !== ";") notify(`${file}: taking the comma in times like ${withComma.digits} as decimal`);
  return withComma ? "," : ".";
}
