import { loadProgram } from "../../transform/load-program.ts";
import { describeSite } from "../../transform/program.ts";
import type { Settings } from "../config/table.ts";
import type { Notify } from "../support/errors.ts";
import { createLauncher } from "./process/launcher.ts";
import type { Launcher } from "./rank-control.ts";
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
  const { args, settings, tagOutput, write } = options;
  const program = await loadProgram(file, { sharedModules: settings["smpi/shared-modules"] });
  for (const notice of program.notices) options.notify(notice);
  return {
    timeable: true,
    describeSite: (site) => describeSite(program, site),
    createLauncher: (simulation): Promise<Launcher> => {
      const { job, size } = simulation;
      const sampler = settings["smpi/sampling"] ? new Sampler(simulation, () => hostSpeedFor(settings)) : undefined;
      const affordable = size <= MOST_SEPARATE_COPIES && size * program.code.length <= MOST_COPIED_CHARACTERS;
      const compileEach = settings["smpi/simulate-computation"] && affordable;
      const [seed, folding] = [settings["smpi/seed"], settings["smpi/shared-malloc"]];
      return createLauncher(program, job, { args, seed, compileEach, tagOutput, folding, sampler, write });
    },
  };
}
