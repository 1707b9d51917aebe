import { CommandLine } from "../../cli/smpirun/flags.ts";
import { choosePlacement, choosePlatform } from "../../cli/smpirun/scenario.ts";
import { resolveSettings } from "../../config/resolve.ts";
import type { Settings } from "../../config/table.ts";
import { programWorkload } from "../../runtime/program-workload.ts";
import { selectionFor } from "../../runtime/simulate.ts";
import type { Notify } from "../../support/errors.ts";
import type { Request } from "../request.ts";
import { isSetting, RUN_FLAGS } from "../scenario.ts";
import { type Axes, combinations } from "./axes.ts";
import { smpirunWords } from "./smpirun-words.ts";

function only(axes: Axes, wanted: (name: string) => boolean): Axes {
  return new Map([...axes].filter(([name]) => wanted(name)));
}

/** Each value is tried once beside the first of every other setting: no setting makes another's value wrong. */
function settingTrials(axes: Axes): { name: string; value: string }[][] {
  const settings = [...only(axes, isSetting)];
  const firsts = settings.map(([name, [value]]) => ({ name, value }));
  const others = settings.flatMap(([name, values]) => values.slice(1).map((value) => ({ name, value })));
  return [firsts, ...others.map((other) => [...firsts, other])];
}

/**
 * Meets now, with smpirun's own code, the bad input that a run would meet. It leaves the transformed program in the
 * cache. Gives the settings that it tried.
 */
export async function validate({ program, axes, rankCounts }: Request, notify: Notify): Promise<Settings[]> {
  const tried: Settings[] = [];
  const loaded = new Set<string>();
  const ranks = rankCounts[rankCounts.length - 1];
  for (const choices of combinations(only(axes, (name) => RUN_FLAGS.includes(name)))) {
    const line = new CommandLine(smpirunWords(program, ranks, choices), notify);
    const platform = await choosePlatform(line, ranks, notify);
    choosePlacement(line, platform, ranks);
    for (const trial of settingTrials(axes)) {
      const settings = resolveSettings([...platform.settings, ...trial], notify);
      await selectionFor(settings, notify);
      tried.push(settings);
      const sharing = String(settings["smpi/shared-modules"]);
      if (loaded.has(sharing)) continue;
      loaded.add(sharing);
      const options = { args: [], settings, samples: line.all("sample"), tagOutput: false, notify };
      await programWorkload(program, { ...options, write: (): void => {} });
    }
  }
  return tried;
}
