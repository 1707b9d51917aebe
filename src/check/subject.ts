import type { CollectiveName } from "../../collectives/algorithm.ts";
import { loadProgram } from "../../transform/load-program.ts";
import { describeSite } from "../../transform/program.ts";
import { resolveSettings, type WrittenSetting } from "../config/resolve.ts";
import { Job } from "../mpi/job.ts";
import { createLauncher } from "../runtime/process/launcher.ts";
import type { Write } from "../runtime/process/output.ts";
import { selectionFor } from "../runtime/simulate.ts";
import type { Notify } from "../support/errors.ts";
import type { Subject } from "./device/rules.ts";

export interface SubjectOptions {
  readonly size: number;
  readonly args: readonly string[];
  readonly settings: readonly WrittenSetting[];
  readonly notify: Notify;
  readonly write: Write;
}

/** Algorithms without relays: under them a rank can leave a collective as early as MPI allows. */
export const DIRECT_ALGORITHMS: Partial<Record<CollectiveName, string>> = {
  bcast: "flattree",
  scatter: "concurrent",
  gather: "concurrent",
  reduce: "concurrent",
  scan: "concurrent",
  exscan: "concurrent",
};

/** A user's program, ready to be run many times. */
export async function loadSubject(file: string, options: SubjectOptions): Promise<Subject> {
  const { size, args, notify, write } = options;
  const given = resolveSettings(options.settings, notify);
  const direct = Object.entries(DIRECT_ALGORITHMS).map(([name, value]) => ({ name: `smpi/${name}`, value }));
  const selects = given["smpi/coll-selector"] !== "default";
  const settings = selects ? given : resolveSettings([...direct, ...options.settings], notify);
  const selection = await selectionFor(settings, notify);
  const program = await loadProgram(file, { sharedModules: settings["smpi/shared-modules"] });
  for (const notice of program.notices) notify(notice);
  const describe = (site: number): string => describeSite(program, site);
  // Without folding, memory has defined content, on which a verdict can rest.
  const launch = { args, seed: settings["smpi/seed"], compileEach: false, tagOutput: false, folding: false, write };
  return {
    size,
    sites: program.sites.length,
    describeSite: describe,
    async prepare(): ReturnType<Subject["prepare"]> {
      const job = new Job({ selection, describeSite: describe, notify, folded: true, analyze: true, direct: true });
      return { job, launcher: await createLauncher(program, job, launch) };
    },
  };
}
