import { existsSync } from "node:fs";
import path from "node:path";
import { mainName, parseCfg, resolveSettings } from "../../config/resolve.ts";
import { SETTINGS } from "../../config/table.ts";
import { LIST } from "../../config/values.ts";
import { MAX_RANKS } from "../../platform/limits.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import type { Choices, Scenario } from "../scenario.ts";

export const MOST_RUNS = 100_000;

/** The values that each choice takes, by column name. */
export type Axes = ReadonlyMap<string, readonly string[]>;

const RANGE: RegExp = /^(\d+)(?:(?:-|\.\.)(\d+)(?:([x*+])(\d+))?)?$/;
const RANK_FORMS = "Write a list (1,2,4), a range (1..8), a range with a step (8..64+8) or with a factor (1..1024x2).";

function tooManyRuns(count: string): InputError {
  return new InputError(`${count} runs are over the limit of ${formatCount(MOST_RUNS)}`, {
    fix: "Give fewer values, or split the sweep. A range such as 1..1024x2 takes only the powers of two.",
  });
}

function expandRange(item: string): number[] {
  const [, from, to = from, operator = "+", by = "1"] = RANGE.exec(item) ?? [];
  const [first, last, step] = [from, to, by].map(Number);
  const next = (count: number): number => (operator === "+" ? count + step : count * step);
  if (first < 1 || last > MAX_RANKS) {
    throw new InputError(`--np cannot be "${item}"`, { fix: `Rank counts go from 1 to ${MAX_RANKS}.` });
  }
  if (!(first <= last && next(first) > first)) throw new InputError(`--np cannot be "${item}"`, { fix: RANK_FORMS });
  const counts: number[] = [];
  for (let count = first; count <= last; count = next(count)) {
    if (counts.push(count) > MOST_RUNS) throw tooManyRuns(`--np ${item}: these`);
  }
  return counts;
}

/** Ascending, and each once. */
export function parseRankCounts(texts: readonly string[]): number[] {
  const items = texts.flatMap((text) => text.trim().split(/\s*,\s*|\s+/));
  return [...new Set(items.flatMap(expandRange))].sort((a, b) => a - b);
}

/** Values with commas between. The name of a file that exists is one value, whatever it holds. */
export function splitValues(text: string, subject: string): string[] {
  if (!text.includes(",") || existsSync(text)) return [text.trim()];
  const values = text.split(",").map((value) => value.trim());
  if (values.includes("")) throw new InputError(`${subject} has an empty value in "${text}"`, { fix: "Drop a comma." });
  return values;
}

/** ./cluster.xml and cluster.xml make the same run. A bare name keeps its ./, as it could be a ready platform's. */
export function normalizeFile(file: string): string {
  return path.extname(file) === "" ? file : path.normalize(file);
}

/** A setting that is named again gains values. */
export function settingAxes(texts: readonly string[], notify: Notify): Map<string, string[]> {
  const axes = new Map<string, string[]>();
  for (const setting of texts.flatMap(parseCfg)) {
    const name = mainName(setting.name);
    if (name === undefined) {
      // This refuses the name, or says that it is one of SimGrid's and is ignored.
      resolveSettings([setting], notify);
      continue;
    }
    const values = SETTINGS[name].kind === LIST ? [setting.value.trim()] : splitValues(setting.value, name);
    if (values.includes("")) throw new InputError(`${name} needs a value`, { fix: `Write --cfg=${name}:VALUE.` });
    axes.set(name, [...(axes.get(name) ?? []), ...values]);
  }
  return axes;
}

/** Every way to take one value from each axis. */
export function combinations(axes: Axes): Choices[] {
  let all: Choices[] = [{}];
  for (const [name, values] of axes) {
    all = all.flatMap((choices) => values.map((value) => (value === "" ? choices : { ...choices, [name]: value })));
  }
  return all;
}

/** Each pass over the scenarios comes before the next repeat, so that a sweep cut short still covers them. */
export function product(axes: Axes, rankCounts: readonly number[], repeats: number): Scenario[] {
  const sizes = [rankCounts.length, ...[...axes.values()].map(({ length }) => length), repeats];
  const count = sizes.reduce((a, b) => a * b);
  if (count > MOST_RUNS) throw tooManyRuns(`${sizes.filter((size) => size > 1).join(" x ")} = ${formatCount(count)}`);
  const pass = combinations(axes).flatMap((choices) => rankCounts.map((ranks) => ({ choices, ranks })));
  return Array.from({ length: repeats }, (_, i) => pass.map((run) => ({ ...run, repeat: i + 1 }))).flat();
}
