import { stripVTControlCharacters } from "node:util";
import { InputError, type Notify } from "../../src/support/errors.ts";
import { formatCount, formatSeconds } from "../../src/support/format.ts";
import { readText } from "../../src/support/read-text.ts";
import type { Measurement } from "../measurement.ts";
import { READERS } from "./formats.ts";
import type { Format, ReadContext, Reading, Row, TextLine } from "./rows.ts";

/** `unit` and `roundTrip` apply to the files that do not say. */
export interface ReadOptions extends Pick<ReadContext, "block" | "columns"> {
  /** Seconds in one unit of time. */
  readonly unit?: number;
  readonly roundTrip?: boolean;
  readonly notify?: Notify;
}

export interface MeasurementFile {
  readonly file: string;
  readonly format: Format;
  /** Whether the file's times were round trips, which have been halved. */
  readonly roundTrip: boolean;
  readonly measurements: readonly Measurement[];
  readonly lastLine: number;
}

const MOST_BYTES = 64e6;
const MOST_LINES = 1_000_000;
/** In any unit, times outside these are slips, and would overflow the fit. */
const SHORTEST_TIME = 1e-15;
const LONGEST_TIME = 1e15;
/** What `srun --label` and `mpirun --tag-output` put before each line. */
const RANK_LABEL = /^\s*(\d+: |\[\d+(,\d+)?\](<stdout>:| ))/;

export function readMeasurements(file: string, options: ReadOptions = {}): MeasurementFile {
  const { notify = (): void => {}, block, columns } = options;
  const { format, rows, roundTrip: stated } = recognize(readLines(file), { file, notify, block, columns });
  const roundTrip = stated ?? options.roundTrip ?? false;
  const measurements = rows.map((row) => {
    checkRow(row, file);
    const seconds = row.time * (row.unit ?? options.unit ?? refuseAmbiguous(row, file, stated ?? options.roundTrip));
    return { size: row.size, time: roundTrip ? seconds / 2 : seconds };
  });
  const { unit } = rows[0];
  if (unit !== undefined && options.unit !== undefined && unit !== options.unit) {
    notify(`${file}: --unit does not apply, since this file counts in units of ${formatSeconds(unit)}`);
  }
  if (options.roundTrip && !roundTrip) notify(`${file}: --round-trip does not apply, since its times are one-way`);
  return { file, format, roundTrip, measurements, lastLine: rows[rows.length - 1].line };
}

function readLines(file: string): TextLine[] {
  const text = readText(file, { what: "measurement file", maxBytes: MOST_BYTES });
  const lines = stripVTControlCharacters(text)
    .normalize("NFKC")
    .split("\n", MOST_LINES + 2);
  if (lines.length > MOST_LINES + 1) {
    const fix = "Keep a sample of its lines.";
    throw new InputError(`this file is over the limit of ${formatCount(MOST_LINES)} lines`, { file, fix });
  }
  // Joined files keep their byte-order marks.
  return lines.map((line, i) => ({ text: line.replace(/^\uFEFF/, "").replace(RANK_LABEL, ""), number: i + 1 }));
}

function recognize(lines: readonly TextLine[], context: ReadContext): Reading {
  let reading: Reading | undefined;
  for (const read of READERS) reading ??= read(lines, context);
  if (reading && reading.rows.length > 0) return reading;
  throw new InputError(`found no table of message sizes and times${reading ? ` in this ${reading.format} file` : ""}`, {
    file: context.file,
    line: lines.findLast(({ text }) => text.trim() !== "")?.number,
    fix: "Give the output of SKaMPI, osu_latency, IMB PingPong or NetPIPE, or columns of bytes and times.",
  });
}

function checkRow({ line, size, time }: Row, file: string): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file, line, fix: "Correct or remove this line." });
  };
  const shown = (value: number): string => (Number.isNaN(value) ? "here" : String(value));
  if (!Number.isSafeInteger(size) || size < 0) refuse(`the size ${shown(size)} is not a whole number of bytes`);
  if (!(time > 0)) refuse(`the time ${shown(time)} is not a positive number`);
  if (time < SHORTEST_TIME || time > LONGEST_TIME) refuse(`the time ${time} is out of any plausible range`);
}

function refuseAmbiguous({ line, time }: Row, file: string, roundTrip: boolean | undefined): never {
  const known = roundTrip !== undefined;
  const direction = known ? "" : ", nor whether they are one-way or round trips";
  throw new InputError(`the time ${time} is ambiguous: nothing says in which unit the times are${direction}`, {
    file,
    line,
    fix: `Add --unit s, ms, us or ns${known ? "" : ", and --round-trip unless the times are one-way"}.`,
  });
}
