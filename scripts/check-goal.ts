// Holds `smpi goal --json` to LogGOPSim's recorded finish times, exactly: npx tsx scripts/check-goal.ts FOLDER
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { scratchFolder } from "../benchmarks/measure.ts";
import { packageFile } from "../src/support/package-files.ts";

interface Case {
  readonly file: string;
  readonly params: Readonly<Record<string, number>>;
  readonly finishNs: readonly number[];
}

const folder: string | undefined = process.argv[2];
if (folder === undefined) {
  console.error("Usage: check-goal.ts FOLDER, where FOLDER holds expected.json and its schedules");
  process.exit(2);
}
const cases: Case[] = JSON.parse(readFileSync(path.join(folder, "expected.json"), "utf8"));
const results: string = scratchFolder();

/** What is wrong, if anything. */
async function check({ file, params, finishNs }: Case, json: string): Promise<string | undefined> {
  const flags = Object.entries(params).flatMap(([letter, value]) => [`-${letter}`, String(value)]);
  const words = ["goal", path.join(folder as string, file), ...flags];
  await promisify(execFile)(process.execPath, [packageFile("bin", "smpi.js"), ...words, "--json", json]);
  const { ranks }: { ranks: { finishTime: number }[] } = JSON.parse(readFileSync(json, "utf8"));
  const found = ranks.map(({ finishTime }) => finishTime).join(" ");
  const expected = finishNs.map((nanoseconds) => nanoseconds / 1e9).join(" ");
  return found === expected ? undefined : `smpi ${words.join(" ")}\n  expected ${expected}\n  found    ${found}`;
}

const remaining: Iterable<[number, Case]> = cases.entries();
const faults: string[] = [];

async function work(): Promise<void> {
  for (const [index, item] of remaining) {
    const fault = await check(item, path.join(results, `${index}.json`)).catch(String);
    if (fault !== undefined) faults.push(fault);
  }
}

await Promise.all(Array.from({ length: os.availableParallelism() }, work));
for (const fault of faults) console.log(fault);
console.log(`GOAL: ${cases.length - faults.length} of ${cases.length} recorded results reproduced exactly`);
process.exitCode = faults.length === 0 && cases.length > 0 ? 0 : 1;
