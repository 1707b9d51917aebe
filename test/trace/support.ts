import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { resolveSettings } from "../../src/config/resolve.ts";
import { loadPlatform } from "../../src/platform/load.ts";
import { simulate } from "../../src/runtime/simulate.ts";
import { openReplay } from "../../src/trace/replay.ts";
import { scratch, smpirun } from "../support/commands.ts";

export function cluster({ bw = "125MBps", lat = "50us", prefix = "n" } = {}) {
  return `<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="c" prefix="${prefix}" radical="0-63" suffix="" speed="1Gf" bw="${bw}" lat="${lat}"/>
</platform>`;
}

/** Whether a Debian tool is there; says so if it is not. */
export function hasTool(command) {
  const found = spawnSync(command, ["--version"], { input: "" }).error === undefined;
  if (!found) console.warn(`${command} is missing, so the tests that need it are skipped`);
  return found;
}

/** Runs smpirun on the folder's cluster.xml, and gives the JSON result. */
export function resultOf(folder, words) {
  const run = smpirun(["-platform", "cluster.xml", "-json", "result.json", ...words], { cwd: folder });
  expect(run.code, run.stderr).toBe(0);
  return JSON.parse(readFileSync(path.join(folder, "result.json"), "utf8"));
}

/** Replays a trace in this process. */
export async function replayFile(file, { platform = cluster(), extrapolate = 1, listeners = [] } = {}) {
  const notices = [];
  const notify = (notice) => notices.push(notice);
  const workload = await openReplay(file, { extrapolate, notify });
  const scenario = {
    platform: await loadPlatform(path.join(scratch({ "cluster.xml": platform }), "cluster.xml"), notify),
    placement: Int32Array.from({ length: workload.ranks }, (_, rank) => rank % 64),
    settings: resolveSettings([], notify),
  };
  const { simulation, outcome } = await simulate({ ...scenario, notify, listeners }, workload);
  expect(outcome.kind, outcome.error?.message).toBe("finished");
  const { finishTime, messages, bytes } = simulation.ledger;
  return { finish: [...finishTime], messages, bytes, notices };
}

export function replayText(content, options) {
  return replayFile(path.join(scratch({ "trace.txt": content }), "trace.txt"), options);
}

/** `lines(rank)` for each rank, as a merged trace. */
export function traceOf(ranks, lines) {
  return Array.from({ length: ranks }, (_, rank) =>
    lines(rank)
      .map((line) => `${rank} ${line}\n`)
      .join(""),
  ).join("");
}
