import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { renderChart } from "../plot/render.ts";
import { fileError, InputError } from "../support/errors.ts";
import { checkOutputs, writeOutput } from "../support/output-file.ts";
import { readBytes } from "../support/read-text.ts";
import { sweepChart } from "./chart.ts";
import type { Request } from "./request.ts";
import type { Scenario } from "./scenario.ts";
import { readOwnText } from "./table/read.ts";
import { type Row, runName } from "./table/row.ts";

const CHART_MARK = "<!-- Drawn by smpi sweep -->\n";
const MAX_CHART_BYTES = 256e6;

function isFreeForChart(file: string): boolean {
  if (!existsSync(file) || !statSync(file).isFile()) return true;
  const bytes = readBytes(file, { what: "chart", maxBytes: MAX_CHART_BYTES });
  return bytes.length === 0 || bytes.includes(CHART_MARK.trim());
}

/** A sweep overwrites only what a sweep wrote. */
export function checkSweepOutputs({ program, csv, svg, logs }: Request): void {
  if ([csv, svg, logs].includes("")) throw new InputError("--output, --svg and --logs need a name");
  checkOutputs([csv, svg], [program]);
  readOwnText(csv);
  if (!isFreeForChart(svg)) {
    const fix = "Name another file with --svg.";
    throw new InputError("no sweep drew this file, so it is left alone", { file: svg, fix });
  }
  if (logs !== undefined && existsSync(logs) && !statSync(logs).isDirectory()) {
    throw new InputError("--logs needs a folder, and this is a file", { file: logs });
  }
}

export function makeLogFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, folder, "make the folder");
  }
}

export function writeLog(folder: string, scenario: Scenario, output: string): void {
  writeOutput(path.join(folder, `${runName(scenario)}.log`), output);
}

export function writeChart(file: string, rows: readonly Row[]): void {
  writeOutput(file, renderChart(sweepChart(rows)) + CHART_MARK);
}
