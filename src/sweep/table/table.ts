import { appendFileSync, closeSync, fsyncSync, openSync } from "node:fs";
import { fileError } from "../../support/errors.ts";
import { writeOutput } from "../../support/output-file.ts";
import { inFixedOrder, keyOf, type Scenario } from "../scenario.ts";
import type { Lock } from "./lock.ts";
import { columnsFor, formatHeader, formatRow, type Row } from "./row.ts";

/** A sweep's CSV. Rows are appended as they come, and a later row for a run replaces an earlier one. */
export class Table {
  private readonly file: string;
  private readonly lock: Lock;
  private readonly columns: readonly string[];
  private readonly rows: Map<string, Row>;

  constructor(file: string, lock: Lock, earlier: readonly Row[], planned: readonly Scenario[]) {
    this.file = file;
    this.lock = lock;
    this.columns = columnsFor([...earlier, ...planned]);
    this.rows = new Map(earlier.map((row) => [keyOf(row), row]));
  }

  /** The rows that these scenarios have so far. */
  rowsOf(scenarios: readonly Scenario[]): Row[] {
    return scenarios.flatMap((scenario) => this.rows.get(keyOf(scenario)) ?? []);
  }

  /** The row is on the disk when this returns. */
  add(row: Row): void {
    this.lock.assertHeld();
    this.appendDurably(formatRow(row, this.columns));
    this.rows.set(keyOf(row), row);
  }

  /** Replaces the file in one step, with every row once and in the fixed order. It must come before the first `add`. */
  rewrite(): void {
    this.lock.assertHeld();
    const lines = inFixedOrder([...this.rows.values()]).map((row) => formatRow(row, this.columns));
    writeOutput(this.file, formatHeader(this.columns) + lines.join(""));
    this.appendDurably("");
  }

  private appendDurably(text: string): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.file, "a");
      appendFileSync(descriptor, text);
      fsyncSync(descriptor);
    } catch (error) {
      throw fileError(error, this.file, "write");
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}
