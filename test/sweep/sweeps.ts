import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { expect, onTestFinished, vi } from "vitest";
import { bin, root, scratch, smpi } from "../support/commands.ts";

export const UNTIMED = "--cfg=smpi/simulate-computation:no";

const PROGRAMS = path.join(root, "test/sweep/programs");

/** A folder with app.ts. That is a link, and so is transformed once for all tests, unless it is to be edited. */
export function workplace(files = {}, { editable = false } = {}) {
  const folder = scratch(files);
  const at = (name) => path.join(folder, name);
  for (const name of ["app.ts", "work.ts"])
    (editable ? copyFileSync : symlinkSync)(path.join(PROGRAMS, name), at(name));
  const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), "utf8") : "");
  return {
    folder,
    at,
    read,
    sweep: (args, options) => smpi(["sweep", ...args], { cwd: folder, ...options }),
    rows: (name = "sweep.csv") => parse(read(name), { columns: true }),
    starts: () => read("starts.log").split("\n").filter(Boolean).map(JSON.parse),
    /** Starts a sweep, under `launcher` if there is one, and does not wait for it. */
    begin: (args, { launcher = [], env } = {}) => {
      const [command, ...words] = [...launcher, process.execPath, bin.smpi, "sweep", ...args].map(String);
      const child = spawn(command, words, { cwd: folder, env: { ...process.env, ...env } });
      onTestFinished(() => child.kill());
      let stderr = "";
      child.stderr.on("data", (chunk) => (stderr += chunk));
      return { child, ended: once(child, "close").then(([code]) => ({ code, stderr })) };
    },
  };
}

export const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 50 });

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan stays a zombie where nothing reaps it.
    return !existsSync("/proc") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export const untilGone = (pids) => until(() => expect(pids.filter(isRunning)).toEqual([]));
