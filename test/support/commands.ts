import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = path.resolve(fileURLToPath(import.meta.url), "../../..");
export const bin = { smpi: path.join(root, "bin/smpi.js"), smpirun: path.join(root, "bin/smpirun.js") };

/** Flags that make a prediction depend on the program alone. */
export const EXACT = ["--cfg=smpi/simulate-computation:no", "--cfg=smpi/wtime:0"];

/** A new folder holding `files` (name to content), removed when the test ends. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), "smpi-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Runs a script under Node; `options` are those of spawnSync, with `env` added to the environment. */
export function node(args, { env, ...options } = {}) {
  const result = spawnSync(process.execPath, args.map(String), {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 170_000,
    env: { ...process.env, ...env },
    ...options,
  });
  const { status: code, stdout, stderr } = result;
  return { code, stdout, stderr, lines: stdout.split("\n").filter(Boolean) };
}

export const smpi = (args, options) => node([bin.smpi, ...args], options);
export const smpirun = (args, options) => node([bin.smpirun, ...args], options);

/** Simulates `source` as app.ts, beside `files`, with computation timing off unless `flags` turn it on. */
export function simulate(source, { np = 2, flags = [], args = [], files = {}, ...options } = {}) {
  const folder = scratch({ "app.ts": source, ...files });
  const words = ["-np", np, ...EXACT, "-json", "result.json", ...flags, "app.ts", ...args];
  const run = smpirun(words, { cwd: folder, ...options });
  return { ...run, folder, result: () => JSON.parse(readFileSync(path.join(folder, "result.json"), "utf8")) };
}
