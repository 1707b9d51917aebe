import { transformOptions } from "../../../transform/injection-options.ts";
import { loadProgram } from "../../../transform/load-program.ts";
import { describeSite, type Program } from "../../../transform/program.ts";
import { parseCfg, resolveSettings } from "../../config/resolve.ts";
import { notifier, print } from "../../support/terminal.ts";
import { newCommand } from "../command.ts";

interface Flags {
  readonly sharedModules?: string;
  readonly sample?: string[];
  readonly cfg?: string[];
}

function siteTable(program: Program): string[] {
  return program.sites.map((_, index) => `// site ${index + 1}: ${describeSite(program, index + 1)}`);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export async function run(args: string[]): Promise<number> {
  // smpirun's flags have one dash.
  const words = args.map((word) => word.replace(/^-(sample|cfg)(=|$)/, "-$&"));
  const command = newCommand("transform")
    .description("Prints a program as the factory that each rank calls, followed by its call sites.")
    .argument("<program>", "a TypeScript or JavaScript file")
    .option("--sample <place>", "sample the loop at FILE:LINE, or those worth it with auto; may be repeated", collect)
    .option("--cfg <setting>", "NAME:VALUE as for smpirun, such as smpi/auto-shared-malloc-thresh:1MB", collect)
    .option("--shared-modules <names>", "packages to load only once, separated by commas")
    .parse(words, { from: "user" });
  const { sharedModules, sample = [], cfg = [] } = command.opts<Flags>();
  const notify = notifier("smpi transform");
  const written = [...cfg, ...(sharedModules ? [`smpi/shared-modules:${sharedModules}`] : [])].flatMap(parseCfg);
  const [file] = command.args;
  const program = await loadProgram(file, transformOptions(file, resolveSettings(written, notify), sample));
  program.notices.forEach(notify);
  print([program.code.trimEnd(), ...siteTable(program)].join("\n"));
  return 0;
}
