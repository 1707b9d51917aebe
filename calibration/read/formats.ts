import { findGrid, type Grid } from "./grid.ts";
import { findLayout, type Layout } from "./headings.ts";
import { numberFrom } from "./numbers.ts";
import type { ReadContext, Reader, Reading, Row, TextLine } from "./rows.ts";
import { chooseSections, splitSections } from "./sections.ts";
import { readRows } from "./table.ts";
import { MICROSECOND, sizeUnit, timeUnit } from "./unit-names.ts";

/** Tried in order; the last takes any table. */
export const READERS: readonly Reader[] = [readSkampi, readImb, readOsu, readNetpipeLog, readColumns];

function rowsOf(lines: readonly TextLine[], context: ReadContext, layoutOf: (grid: Grid) => Layout): Row[] {
  const grid = findGrid(lines);
  return grid ? readRows(grid, layoutOf(grid), context) : [];
}

/** A SKaMPI row starts with its loop variables, such as `count= 1024`. */
const SKAMPI_VARIABLES = /^\s*(?:\w+=[\s;]*\d+[\s;]+)+(?=\d+[\s;]+(?:[-+]?\d|-?nan|inf))/i;

/** After the variables come bytes, round-trip microseconds, their spread, the repeats and each rank's time. */
function readSkampi(lines: readonly TextLine[], context: ReadContext): Reading | undefined {
  const isRow = ({ text }: TextLine): boolean => SKAMPI_VARIABLES.test(text);
  const titled = splitSections(lines, /^#\s*begin result\s+"([^"]*)"/).filter((block) => block.lines.some(isRow));
  if (titled.length === 0 && !lines.some((line) => /^\s*count=/.test(line.text) && isRow(line))) return undefined;
  const preferred = [/^ping_?pong_send_recv$/i, /ping.?pong/i, /send.?recv/i];
  const blocks = titled.length > 0 ? chooseSections(titled, preferred, context) : [{ lines }];
  const rows = blocks.flatMap((block) => {
    const bare = block.lines.filter(isRow).map(({ text, number }) => {
      const [size, time] = text.replace(SKAMPI_VARIABLES, "").split(/[\s;]+/);
      return { text: `${size} ${time}`, number };
    });
    return rowsOf(bare, context, () => ({ sizeColumn: 0, timeColumn: 1, timeUnit: MICROSECOND }));
  });
  return { format: "SKaMPI", rows, roundTrip: true };
}

/** OSU and IMB print a title, then a table of one-way times under a header. */
function readTitledTables(
  lines: readonly TextLine[],
  context: ReadContext,
  format: "OSU" | "IMB",
  title: RegExp,
  preferred: readonly RegExp[],
): Reading | undefined {
  const sections = splitSections(lines, title);
  if (sections.length === 0) return undefined;
  const layoutOf = (grid: Grid): Layout => {
    const layout = findLayout(grid, context);
    return { ...layout, timeUnit: layout.timeUnit ?? MICROSECOND };
  };
  const rows = chooseSections(sections, preferred, context).flatMap((one) => rowsOf(one.lines, context, layoutOf));
  return { format, rows, roundTrip: false };
}

function readImb(lines: readonly TextLine[], context: ReadContext): Reading | undefined {
  if (!lines.some(({ text }) => /#repetitions/.test(text))) return undefined;
  return readTitledTables(lines, context, "IMB", /^\W*# Benchmarking ([\w-]+)/, [/^PingPong$/i, /PingPong/i]);
}

function readOsu(lines: readonly TextLine[], context: ReadContext): Reading | undefined {
  const pingPong = /^(MPI\S* )?(Multi(-threaded|-process)? )?Latency/i;
  return readTitledTables(lines, context, "OSU", /^\W*#\s*OSU (.{1,80}?) Test/, [/^(MPI\S* )?Latency$/i, pingPong]);
}

const NETPIPE_LOG_ROW = /(?:^|\s)([\d.]+) +(\w+) +\d+ times --> +\S+ \w+ +in +(\S+) (\w+)/;

/** What NetPIPE prints while it runs: `7: 13 bytes 25000 times --> 10.26 Mbps in 9.66 usec`. */
function readNetpipeLog(lines: readonly TextLine[]): Reading | undefined {
  const rows = lines.flatMap(({ text, number }): Row[] => {
    const [, size, sizeName, time, timeName] = (text.includes("-->") && NETPIPE_LOG_ROW.exec(text)) || [];
    if (size === undefined) return [];
    const bytes = Math.round(Number(size) * (sizeUnit(sizeName) ?? Number.NaN));
    return [{ line: number, size: bytes, time: Number(time), unit: timeUnit(timeName) }];
  });
  return rows.length > 0 ? { format: "NetPIPE", rows, roundTrip: false } : undefined;
}

/** NetPIPE's output files have no header, but their second column is the bit rate that size and time give. */
const NETPIPE_FILES = [
  { width: 3, timeColumn: 2, timeUnit: 1, rateUnit: 1e6 },
  { width: 5, timeColumn: 4, timeUnit: MICROSECOND, rateUnit: 1e9 },
] as const;
/** Allows for rounding, and for a megabit of 2^20 bits. */
const RATE_TOLERANCE = 0.1;

function netpipeLayout({ lines, width, numericColumns }: Grid): Layout | undefined {
  const shape = NETPIPE_FILES.find((file) => file.width === width && numericColumns.length === width);
  if (!shape) return undefined;
  const ratios = lines
    .filter(({ cells }) => cells.length === width)
    .map(({ cells }) => cells.map((cell) => numberFrom(cell, /,\d*$/.test(cell) ? "," : ".")))
    .map((row) => (8 * row[0]) / (row[shape.timeColumn] * shape.timeUnit) / (row[1] * shape.rateUnit))
    .filter(Number.isFinite);
  const agreeing = ratios.filter((ratio) => Math.abs(ratio - 1) < RATE_TOLERANCE);
  if (agreeing.length <= ratios.length / 2) return undefined;
  return { sizeColumn: 0, timeColumn: shape.timeColumn, timeUnit: shape.timeUnit, roundTrip: false };
}

function readColumns(lines: readonly TextLine[], context: ReadContext): Reading | undefined {
  const grid = findGrid(lines);
  if (!grid) return undefined;
  const netpipe = context.columns ? undefined : netpipeLayout(grid);
  const layout = netpipe ?? findLayout(grid, context);
  return {
    format: netpipe ? "NetPIPE" : "columns",
    rows: readRows(grid, layout, context),
    roundTrip: layout.roundTrip,
  };
}
