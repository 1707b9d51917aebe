// Repeats the NAS runs whose traffic was recorded on real MPI: each must verify, and send the same messages and bytes.
//   npx tsx scripts/check-nas.ts [--fold] REFERENCE.json CLASS...
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../src/support/errors.ts";
import { packageFile } from "../src/support/package-files.ts";
import { readText } from "../src/support/read-text.ts";
import { exitCodeOf, print } from "../src/support/terminal.ts";

const USAGE = "Usage: check-nas.ts [--fold] REFERENCE.json CLASS...";

interface RecordedRun {
  readonly kernel: string;
  readonly class: string;
  readonly graph?: string;
  readonly ranks: number;
  /** The application's own sends. */
  readonly messages: number;
  readonly bytes: number;
}

function readRuns(file: string): RecordedRun[] {
  const text = readText(file, { what: "reference", maxBytes: 1e7 });
  let runs: unknown;
  try {
    runs = JSON.parse(text)?.traffic?.runs;
  } catch (error) {
    throw new InputError((error as Error).message, { file });
  }
  if (!Array.isArray(runs)) throw new InputError("there is no list traffic.runs", { file });
  return runs;
}

/** How the simulated run differs from the recorded one. A folded run verifies nothing, but has the same traffic. */
function faultsOf(recorded: RecordedRun, fold: boolean, resultFile: string): string[] {
  const { kernel, graph, ranks } = recorded;
  const words = [packageFile("bin", "smpirun.js"), "-np", String(ranks), "--cfg=smpi/simulate-computation:no"];
  words.push("-json", resultFile, packageFile("benchmarks", "nas", `${kernel.toLowerCase()}.ts`), recorded.class);
  if (graph) words.push(graph);
  if (fold) words.push("--fold");
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  if (status !== 0) return [`exit code ${status}\n${stdout}${stderr}`];

  const { pointToPoint } = JSON.parse(readFileSync(resultFile, "utf8"));
  const faults = (["messages", "bytes"] as const)
    .filter((field) => pointToPoint[field] !== recorded[field])
    .map((field) => `${pointToPoint[field]} ${field}, not ${recorded[field]}`);
  const verdict = `Verification = ${fold ? "NOT PERFORMED" : "SUCCESSFUL"}`;
  return stdout.includes(verdict) ? faults : [...faults, `no "${verdict}"`];
}

function check(recorded: RecordedRun, fold: boolean, resultFile: string): boolean {
  const faults = faultsOf(recorded, fold, resultFile);
  const name = `${[recorded.kernel, recorded.class, recorded.graph].join(" ").trim()} on ${recorded.ranks}`;
  const traffic = `${recorded.messages} messages, ${recorded.bytes} bytes`;
  print(faults.length === 0 ? `ok    ${name}: ${traffic}` : `FAIL  ${name}: ${faults.join("; ")}`);
  return faults.length === 0;
}

async function main(): Promise<number> {
  const words = process.argv.slice(2);
  const [file, ...classes] = words.filter((word) => word !== "--fold");
  if (classes.length === 0) throw new InputError("name a reference file and at least one class", { fix: USAGE });
  const runs = readRuns(file).filter((run) => classes.includes(run.class));
  const unrecorded = classes.find((name) => !runs.some((run) => run.class === name));
  if (unrecorded !== undefined) throw new InputError(`no run of class ${unrecorded} is recorded`, { file });

  const folder = mkdtempSync(path.join(os.tmpdir(), "smpi-nas-"));
  try {
    const passed = runs.filter((run) => check(run, words.includes("--fold"), path.join(folder, "result.json")));
    print(`${passed.length} of ${runs.length} runs agree`);
    return passed.length === runs.length ? 0 : 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

process.exitCode = await exitCodeOf("check-nas", main);
