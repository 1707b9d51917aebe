import { loadProgram } from "../../../transform/load-program.ts";
import { describeSite, type Program } from "../../../transform/program.ts";
import { newCommand } from "../command.ts";
import { notifier, print } from "../terminal.ts";

function siteTable(program: Program): string[] {
  return program.sites.map((_, index) => `// site ${index + 1}: ${describeSite(program, index + 1)}`);
}

export async function run(args: string[]): Promise<number> {
  const command = newCommand("transform")
    .description("Prints a program as the factory that each rank calls, followed by its call sites.")
    .argument("<program>", "a TypeScript or JavaScript file")
    .option("--shared-modules <names>", "packages to load only once, separated by commas", "")
    .parse(args, { from: "user" });
  const sharedModules = command.opts<{ sharedModules: string }>().sharedModules.split(",").filter(Boolean);
  const program = await loadProgram(command.args[0], { sharedModules });
  program.notices.forEach(notifier("smpi transform"));
  print([program.code.trimEnd(), ...siteTable(program)].join("\n"));
  return 0;
}
