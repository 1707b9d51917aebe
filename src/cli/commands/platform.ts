import path from "node:path";
import { resolveSettings } from "../../config/resolve.ts";
import { loadPlatform, readyPlatforms } from "../../platform/load.ts";
import type { Network } from "../../platform/network.ts";
import { findMissingRoute } from "../../platform/report/reachability.ts";
import { describeRoute } from "../../platform/report/route.ts";
import { summarise } from "../../platform/report/summary.ts";
import { InputError, type Notify } from "../../support/errors.ts";
import { writeOutput } from "../../support/output-file.ts";
import { notifier, print } from "../../support/terminal.ts";
import { newCommand } from "../command.ts";

interface Flags {
  readonly route?: string[];
  readonly svg?: string;
}

export async function run(args: string[]): Promise<number> {
  const command = newCommand("platform")
    .description("Validate and summarise a platform.")
    .argument("<platform>", `a SimGrid XML file, a TypeScript module, or one of ${readyPlatforms().join(", ")}`)
    .option("--route <hosts...>", "list the links, latency and bottleneck from host A to host B")
    .option("--svg <file>", "draw the topology")
    .parse(routeLast(args), { from: "user" });
  const { route, svg } = command.opts<Flags>();
  if (route && route.length !== 2) {
    throw new InputError("--route takes two hosts", { fix: "Write --route A B, and quote a name that has spaces." });
  }
  if (svg !== undefined && path.resolve(svg) === path.resolve(command.args[0])) {
    throw new InputError("the drawing would overwrite the platform", { file: svg, fix: "Give --svg another name." });
  }
  const notify = notifier("smpi platform");
  const network = await loadPlatform(command.args[0], notify);
  if (route) print(describeRoute(network, route[0], route[1]));
  else validate(network, notify);
  if (svg !== undefined) {
    const { drawPlatform } = await import("../../platform/draw/platform.ts");
    writeOutput(svg, drawPlatform(network));
  }
  return 0;
}

/** Commander has no option with exactly two values, and one with any number would swallow a platform after it. */
function routeLast(args: string[]): string[] {
  const at = args.indexOf("--route");
  return at < 0 ? args : [...args.toSpliced(at, 3), ...args.slice(at, at + 3)];
}

/** Hosts that cannot reach each other are only worth a warning: a program may never ask them to. */
function validate(network: Network, notify: Notify): void {
  resolveSettings(network.settings, notify);
  print(summarise(network));
  const missing = findMissingRoute(network);
  if (missing) notify(`warning: ${missing}`);
}
