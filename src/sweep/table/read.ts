import { existsSync, statSync } from "node:fs";
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../support/errors.ts";
import { decodeText, readBytes, sniffUtf16 } from "../../support/read-text.ts";
import { CHECKSUM, FIXED_COLUMNS, FORMAT, FORMAT_NAME, isChoiceColumn, parseRow, type Row } from "./row.ts";

const MAX_BYTES = 256e6;
const ASCII_END = 0x80;
const HEADER: RegExp = /^(?=.*\bsimulated_time\b)(?=.*\bchecksum\b)/;
const ELSEWHERE = "Name another file with --output.";

interface Line {
  readonly cells: string[];
  /** Where the record ends, counted from 1. */
  readonly number: number;
}

/** A whole row ends in ASCII. A cut within a character, or the zeros of a power cut, would spoil the decoding. */
function withoutTornBytes(bytes: Buffer): Buffer {
  if (sniffUtf16(bytes)) return bytes;
  const end = bytes.findLastIndex((byte) => byte > 0 && byte < ASCII_END) + 1;
  return end > 0 ? bytes.subarray(0, end) : bytes;
}

/** The text of a sweep's CSV; empty if there is none yet. Refuses any other file. */
export function readOwnText(file: string): string {
  if (!existsSync(file)) return "";
  if (!statSync(file).isFile())
    throw new InputError("a sweep's results must go to a plain file", { file, fix: ELSEWHERE });
  const { text } = decodeText(withoutTornBytes(readBytes(file, { what: "CSV", maxBytes: MAX_BYTES })));
  if (text === "" || HEADER.test(text)) return text;
  throw new InputError("this file does not start with a sweep's header, so it is left alone", { file, fix: ELSEWHERE });
}

function splitLines(text: string, file: string): Line[] {
  const lines: Line[] = [];
  const delimiter = /[,;\t|]/.exec(text)?.[0];
  try {
    parse(text, {
      delimiter,
      trim: delimiter !== "\t",
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      on_record: (cells: string[], { lines: number }): undefined => void lines.push({ cells, number }),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = lines.at(-1)?.number ?? 0;
    const rest = text.split(/\r\n?|\n/).slice(line);
    const isTorn = error.code === "CSV_QUOTE_NOT_CLOSED" && line > 0 && !rest.some((each) => CHECKSUM.test(each));
    const fix = "Mend or delete that line.";
    if (!isTorn) throw new InputError("the quotes of this line do not match", { file, line: line + 1, fix });
  }
  return lines;
}

function checkColumns(columns: readonly string[], file: string): void {
  const missing = FIXED_COLUMNS.find((name) => !columns.includes(name));
  const added = columns.find((name) => name !== "" && !FIXED_COLUMNS.includes(name) && !isChoiceColumn(name));
  if (missing === undefined && added === undefined) return;
  const cause = missing ? `the column "${missing}" is missing` : `the column "${added}" is not a sweep's`;
  throw new InputError(cause, { file, line: 1, fix: `Undo that change, and edit a copy. ${ELSEWHERE}` });
}

function checkFormat([header, ...lines]: readonly Line[], file: string): void {
  const column = header.cells.indexOf("format");
  for (const { cells, number: line } of lines) {
    const format = cells[column] ?? "";
    if (format.startsWith(FORMAT_NAME) && !FORMAT.startsWith(format)) {
      const fix = `Use the smpi that wrote it. ${ELSEWHERE}`;
      throw new InputError(`this row has the format ${format}, and this smpi knows ${FORMAT}`, { file, line, fix });
    }
  }
}

/** The rows of an earlier sweep, without a last one that a kill has cut short. */
export function readRows(file: string): Row[] {
  const text = readOwnText(file);
  if (text === "") return [];
  const all = splitLines(text, file);
  checkFormat(all, file);
  const [{ cells: columns }, ...lines] = all;
  checkColumns(columns, file);
  return lines.flatMap((line) => {
    const row = parseRow(line.cells, columns);
    if (row) return [row];
    const isTorn = line === lines.at(-1) && !/[\r\n]$/.test(text) && !CHECKSUM.test(line.cells.join());
    if (isTorn || line.cells.every((cell) => cell.trim() === "")) return [];
    throw new InputError("this row is not as the sweep wrote it; a spreadsheet may have rounded or retyped a cell", {
      file,
      line: line.number,
      fix: "Delete the row, and its run is made again. Or start over with --restart, or another --output.",
    });
  });
}
