import { writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRows } from "../../src/sweep/table/read.ts";
import { columnsFor, formatHeader, formatRow } from "../../src/sweep/table/row.ts";
import { scratch } from "../support/commands.ts";

const rowWith = (ranks, text, figures = { simulated_time: 1.25e-7, messages: 3 }) => {
  const choices = { platform: "é.xml", "smpi/os": "0:1;5:2", arguments: text };
  return { choices, ranks, repeat: 1, status: "ok", figures, reason: text, program: "app.ts", inputs: "program:1" };
};
const ROWS = [rowWith(1, "-n 5"), rowWith(2, 'µ "quoted",\nline'), rowWith(4, "日本")];
const format = (rows) => formatHeader(columnsFor(rows)) + rows.map((row) => formatRow(row, columnsFor(rows))).join("");
const CSV = format(ROWS);

function reader() {
  const file = path.join(scratch(), "sweep.csv");
  return (content) => {
    writeFileSync(file, content);
    return readRows(file);
  };
}

test("any text and any number come back as written, and no cell is a formula", () => {
  const read = reader();
  const text = fc.string({ unit: fc.constantFrom(..."=+-@'\" ,;\t\r\naé😀"), minLength: 1 });
  const property = fc.property(text, fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (words, time) => {
    const rows = [rowWith(1, words, { simulated_time: time })];
    expect(read(format(rows))).toEqual(rows);
    expect(parse(format(rows))[1].filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a file cut at any byte gives just its whole rows", () => {
  const read = reader();
  const bytes = Buffer.from(CSV);
  const ends = ROWS.map((_, i) => Buffer.byteLength(format(ROWS.slice(0, i + 1))) - 1);
  for (let cut = CSV.indexOf("\n"); cut <= bytes.length; cut++) {
    expect(read(bytes.subarray(0, cut))).toEqual(ROWS.filter((_, i) => ends[i] <= cut));
  }
  expect(read(`${CSV}\0\0\0\0`)).toEqual(ROWS);
});

const resaved = (options, change = (cell) => cell) =>
  stringify(
    parse(CSV).map((cells) => cells.map(change)),
    { quoted_match: /\n/, ...options },
  );

test.each([
  ["a byte-order mark and CRLF", resaved({ bom: true, record_delimiter: "windows" })],
  ["semicolons and decimal commas", resaved({ delimiter: ";" }, (cell) => cell.replace("1.25e-7", "1,25E-07"))],
  ["tabs in UTF-16", Buffer.from(resaved({ bom: true, delimiter: "\t" }), "utf16le")],
  ["every cell quoted", resaved({ quoted: true })],
  ["the apostrophes dropped", resaved({}, (cell) => cell.replace(/^'/, ""))],
  ["its columns reversed", stringify(parse(CSV).map((cells) => cells.reverse()))],
  ["spaces after commas", resaved({ delimiter: ", ", quoted_match: /[,\n]/ })],
  ["empty rows", `${CSV},,,\n\n`],
])("a file saved again with %s reads the same", (_, content) => {
  expect(reader()(content)).toEqual(ROWS);
});

test.each([
  [CSV.replace("1.25e-7", "1.3e-7"), /sweep.csv:2: this row is not as the sweep wrote it/],
  [CSV.trimEnd().replace("日本", "x"), /sweep.csv:\d: this row is not as the sweep wrote it/],
  [CSV.replace("smpi-sweep-1", "smpi-sweep-2"), /sweep.csv:2: this row has the format smpi-sweep-2/],
  [CSV.replace("checksum", "checksum,notes"), /the column "notes" is not a sweep's/],
  [CSV.replace("ranks,", ""), /the column "ranks" is missing/],
  [CSV.replace("é.xml", '"é.xml'), /sweep.csv:2: the quotes of this line do not match/],
  ["size,time\n1,2\n", /does not start with a sweep's header/],
])("an altered or foreign file is refused (%#)", (content, message) => {
  expect(() => reader()(content)).toThrow(message);
});
