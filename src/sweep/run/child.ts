import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fingerprint } from "../../../transform/fingerprint.ts";
import { EXIT_INTERRUPTED } from "../../support/errors.ts";
import { formatSeconds } from "../../support/format.ts";
import { packageFile } from "../../support/package-files.ts";
import { shortPath } from "../../support/short-path.ts";
import { OK } from "../table/row.ts";
import { type Ending, failure, resultOf, warningsIn } from "./ending.ts";
import type { Outcome, Pool, Runner, Task } from "./task.ts";

/** With these, a program that a run starts would take itself for a rank of the sweep's own MPI job. */
const LAUNCHER_VARIABLE: RegExp =
  /^(OMPI|ORTE|PRTE|OPAL|PMIX?|HYDRA|HYDI|MPIR_CVAR|I_MPI|SLURM_(STEP|PMIX?))_|^MPI_LOCAL|^SLURM_(PROC|LOCAL|STEP)ID$/;
const KEPT_STDERR_CHARACTERS = 1 << 16;
const KEPT_OUTPUT_CHARACTERS = 1 << 22;
/** A batch system signals a job's processes one by one, so a run may die just before the sweep hears of it. */
const SIGNAL_GRACE_MILLISECONDS = 1000;
/** A process that a run has detached may hold its pipes open for ever. */
const DRAIN_MILLISECONDS = 2000;

/** The end of a stream of text. */
class Tail {
  private readonly length: number;
  private kept: string = "";

  constructor(length: number) {
    this.length = length;
  }

  readonly add = (chunk: string): void => {
    this.kept += chunk;
    if (this.kept.length > 2 * this.length) this.kept = this.text();
  };

  text(): string {
    return this.kept.slice(-this.length);
  }
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

function start({ words, keepOutput }: Task, folder: string, reportFile: string): ChildProcess {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LAUNCHER_VARIABLE.test(name)));
  const args = [packageFile("dist", "sweep-run.js"), folder, "-quiet", "-json", reportFile, ...words];
  // In a group of its own, it is out of Ctrl-C's reach and can be killed with all that it has started.
  return spawn(process.execPath, args, {
    env,
    detached: true,
    stdio: ["ignore", keepOutput ? "pipe" : "ignore", "pipe", "ipc"],
  });
}

async function watch(child: ChildProcess, output: Tail | undefined, kill: AbortSignal[]): Promise<Ending> {
  const stderr = new Tail(KEPT_STDERR_CHARACTERS);
  child.stderr?.setEncoding("utf8").on("data", stderr.add);
  if (output) for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", output.add);
  const end = (): void => killGroup(child);
  const closed = new Promise((resolve) => child.once("close", resolve));
  for (const reason of kill) reason.addEventListener("abort", end);
  try {
    const [code, signal] = await once(child, "exit");
    end();
    await Promise.race([closed, sleep(DRAIN_MILLISECONDS, undefined, { ref: false })]);
    return { code, signal, stderr: stderr.text() };
  } finally {
    for (const reason of kill) reason.removeEventListener("abort", end);
    for (const stream of child.stdio) stream?.destroy();
  }
}

async function runIn(folder: string, task: Task, stop: AbortSignal): Promise<Outcome> {
  const { timeout, keepOutput, files } = task;
  const reportFile = path.join(folder, "result.json");
  const output = keepOutput ? new Tail(KEPT_OUTPUT_CHARACTERS) : undefined;
  const late = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(timeout * 1000));
  const ending = await watch(start(task, folder, reportFile), output, late ? [stop, late] : [stop]);
  const timedOut = late?.aborted && ending.signal !== null;
  if (!timedOut && (ending.signal !== null || ending.code === EXIT_INTERRUPTED)) {
    await sleep(SIGNAL_GRACE_MILLISECONDS, undefined, { signal: stop }).catch(() => {});
    if (stop.aborted) return { kind: "stopped" };
  }
  const changed = Object.keys(files).find((file) => fingerprint(file) !== files[file]);
  if (changed !== undefined) {
    const cause = `${shortPath(changed)}, as ${os.hostname()} sees it, is not what it was when the sweep began`;
    return {
      kind: "fault",
      message: `${cause}\nLeave the inputs alone during a sweep, and share them with all nodes.`,
    };
  }
  const result = timedOut
    ? failure("timeout", [`it had not ended after ${formatSeconds(timeout ?? 0)} of wall time`])
    : resultOf(ending, reportFile);
  const warnings = result.status === OK ? warningsIn(ending) : [];
  return { kind: "ended", result, warnings, output: output?.text() ?? "" };
}

/** Makes a run in a process of its own, which may crash or hang without harm to the sweep. */
export async function runChild(task: Task, stop: AbortSignal): Promise<Outcome> {
  if (stop.aborted) return { kind: "stopped" };
  let folder: string | undefined;
  try {
    folder = mkdtempSync(path.join(os.tmpdir(), "smpi-sweep-"));
    return await runIn(folder, task, stop);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    return { kind: "fault", message: `cannot start a run on ${os.hostname()}: ${message}` };
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}

export const LOCAL_POOL: Pool = {
  open: async (jobs: number | undefined, stop: AbortSignal): Promise<Runner[]> =>
    Array.from({ length: jobs ?? os.availableParallelism() }, () => (task: Task) => runChild(task, stop)),
};
