import { stringify } from "csv-stringify/sync";
import { digest } from "../../support/digest.ts";
import { ARGUMENTS, choiceNames, isSetting, keyOf, RUN_FLAGS, type Scenario } from "../scenario.ts";

export const FORMAT_NAME = "smpi-sweep-";
export const FORMAT: string = `${FORMAT_NAME}1`;
export const OK = "ok";

const FIGURES = ["simulated_time", "compute_time", "communication_time", "wait_time", "messages", "bytes"] as const;

/** The last three times are means over the ranks. A failed run has no figures. */
export type Figures = Partial<Record<(typeof FIGURES)[number], number>>;

/** How a run ended. */
export interface Result {
  readonly status: string;
  readonly figures: Figures;
  /** One line; empty for a run that is ok. */
  readonly reason: string;
}

export interface Row extends Scenario, Result {
  readonly program: string;
  /** Stamps of the content of the files behind it. */
  readonly inputs: string;
}

/** These follow the columns of the choices. */
export const FIXED_COLUMNS: readonly string[] = [
  ...["ranks", "repeat", "status", ...FIGURES, "reason"],
  ...["program", "inputs", "run", "format", "checksum"],
];

const DIGEST_LENGTH = 12;
export const CHECKSUM: RegExp = /c-[0-9a-f]{12}/;
/** A spreadsheet would take such a cell for a formula. The apostrophe is here so that the guard can be undone. */
const NEEDS_GUARD: RegExp = /^\s*[=+\-@]|^['\t\r\n]/;

export function isChoiceColumn(name: string): boolean {
  return isSetting(name) || RUN_FLAGS.includes(name) || name === ARGUMENTS;
}

export function columnsFor(scenarios: readonly Scenario[]): string[] {
  return [...choiceNames(scenarios), ...FIXED_COLUMNS];
}

/** Like the checksum, it starts with a letter so that no spreadsheet reads it as a number. */
export function runName(scenario: Scenario): string {
  return `r-${digest(keyOf(scenario)).slice(0, DIGEST_LENGTH)}`;
}

function checksumOf(row: Row): string {
  const facts = [keyOf(row), row.status, FIGURES.map((name) => row.figures[name]), row.reason, row.program, row.inputs];
  return `c-${digest(JSON.stringify(facts)).slice(0, DIGEST_LENGTH)}`;
}

export function formatHeader(columns: readonly string[]): string {
  return stringify([columns]);
}

export function formatRow(row: Row, columns: readonly string[]): string {
  const { choices, figures, ...rest } = row;
  const own = { run: runName(row), format: FORMAT, checksum: checksumOf(row) };
  const cells: Record<string, string | number> = { ...choices, ...figures, ...rest, ...own };
  const guard = (text: string): string => (NEEDS_GUARD.test(text) ? `'${text}` : text);
  // Where semicolons or tabs separate cells, a spreadsheet would split an unquoted one at them.
  return stringify([columns.map((name) => cells[name])], { cast: { string: guard }, quoted_match: /[;\t\r]|^\s|\s$/ });
}

/** Undefined unless the cells hold what was written, though numbers may be spelled in another way. */
export function parseRow(cells: readonly string[], columns: readonly string[]): Row | undefined {
  const text = (name: string): string => (cells[columns.indexOf(name)] ?? "").replace(/^'/, "");
  const number = (name: string): number => Number(text(name).replace(",", "."));
  const filled = <T>(names: readonly string[], read: (name: string) => T): Record<string, T> =>
    Object.fromEntries(names.filter((name) => text(name) !== "").map((name) => [name, read(name)]));
  const row: Row = {
    choices: filled(columns.filter(isChoiceColumn), text),
    ranks: number("ranks"),
    repeat: number("repeat"),
    status: text("status"),
    figures: filled(FIGURES, number),
    reason: text("reason"),
    program: text("program"),
    inputs: text("inputs"),
  };
  return text("checksum") === checksumOf(row) ? row : undefined;
}
