// The classic race, once fixed: every other rank sends to rank 0, which receives with wildcards.
// A complete search takes (p - 1)! executions for each of the two buffering modes.
// usage: npx tsx benchmarks/speed/check.ts
import { formatCount, formatTable, significant } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";
import { measureOurs } from "../measure.ts";

const RACE: string = packageFile("examples", "race.ts");

function search(ranks: number): { counts: number[]; seconds: number } {
  const { diagnostics, wallSeconds } = measureOurs("smpi", ["check", "-np", ranks, RACE, "fixed"]);
  const counts = [...diagnostics.matchAll(/buffering: ([\d,]+)/g)].map(([, count]) =>
    Number(count.replaceAll(",", "")),
  );
  return { counts, seconds: wallSeconds };
}

function factorial(n: number): number {
  return n <= 1 ? 1 : n * factorial(n - 1);
}

// The first run fills the transformer's cache.
search(2);
const rows: string[][] = [["ranks", "(p - 1)!", "executions by mode", "wall time"]];
for (const ranks of [5, 6, 7, 8]) {
  const { counts, seconds } = search(ranks);
  const expected = formatCount(factorial(ranks - 1));
  rows.push([String(ranks), expected, counts.map(formatCount).join(" + "), `${significant(seconds)} s`]);
}
console.log(formatTable(rows));
