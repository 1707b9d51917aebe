// The classic race, once fixed: every other rank sends to rank 0, which receives with wildcards.
// A complete search takes (p - 1)! executions for each of the two buffering modes.
// usage: npx tsx benchmarks/speed/check.ts
import { spawnSync } from "node:child_process";
import { formatCount, formatTable, significant } from "../../src/support/format.ts";
import { packageFile } from "../../src/support/package-files.ts";

function search(ranks: number): { counts: number[]; seconds: number } {
  const words = [
    packageFile("bin", "smpi.js"),
    "check",
    "-np",
    String(ranks),
    packageFile("examples", "race.ts"),
    "fixed",
  ];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const counts = [...stderr.matchAll(/buffering: ([\d,]+)/g)].map(([, count]) => Number(count.replaceAll(",", "")));
  return { counts, seconds };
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
