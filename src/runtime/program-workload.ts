import { transformOptions } from "../../transform/injection-options.ts";
import { loadProgram } from "../../transform/load-program.ts";
import { describeSite } from "../../transform/program.ts";
import type { Settings } from "../config/table.ts";
import type { Notify } from "../support/errors.ts";
import { createLauncher, type ProgramRun } from "./process/launcher.ts";
import type { Launcher } from "./rank-control.ts";
import { Shortcuts } from "./sampling/report.ts";
import { Sampler } from "./sampling/sampler.ts";
import { hostSpeedFor, type Workload } from "./simulate.ts";

export interface ProgramOptions {
  readonly args: readonly string[];
  readonly settings: Settings;
  /** The values of -sample. */
  readonly samples: readonly string[];
  readonly tagOutput: boolean;
  readonly notify: Notify;
  write(stream: "stdout" | "stderr", content: string | Uint8Array): void;
}

/** Up to here each rank gets its own compiled copy of a timed program, as shared code would run slower than it really does. */
const MOST_SEPARATE_COPIES = 1024;
const MOST_COPIED_CHARACTERS = 1 << 28;

/** A user's program, folded. */
export async function programWorkload(file: string, options: ProgramOptions): Promise<Workload> {
  const { args, settings, samples, tagOutput, write } = options;
  const program = await loadProgram(file, transformOptions(file, settings, samples));
  for (const notice of program.notices) options.notify(notice);
  const describe = (site: number): string => describeSite(program, site);
  let latest: ProgramRun | undefined;
  const shortcuts = (): Shortcuts =>
    new Shortcuts(latest?.options.sampler?.sites ?? [], latest?.memory.folded.values() ?? [], describe);
  return {
    timeable: true,
    describeSite: describe,
    createLauncher: async (simulation): Promise<Launcher> => {
      const { job, size } = simulation;
      const affordable = size <= MOST_SEPARATE_COPIES && size * program.code.length <= MOST_COPIED_CHARACTERS;
      const compileEach = settings["smpi/simulate-computation"] && affordable;
      const hostSpeed = (): number => hostSpeedFor(settings);
      const sampler = settings["smpi/sampling"] ? new Sampler(simulation, { compileEach, hostSpeed }) : undefined;
      const [seed, folding] = [settings["smpi/seed"], settings["smpi/shared-malloc"]];
      latest = await createLauncher(program, job, { args, seed, compileEach, tagOutput, folding, sampler, write });
      return latest;
    },
    remarks: (): string[] => shortcuts().remarks(),
    results: (): Record<string, unknown> => shortcuts().results(),
  };
}
