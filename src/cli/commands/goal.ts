import { readSchedule } from "../../goal/parser.ts";
import { generate } from "../../goal/patterns.ts";
import { checkOutputs } from "../../support/output-file.ts";
import { notifier } from "../../support/terminal.ts";
import { parseRequest } from "../goal/flags.ts";
import { runUnderLogGops } from "../goal/under-loggops.ts";

export async function run(args: string[]): Promise<number> {
  const request = parseRequest(args);
  const { input, platform, hostfile, json, report } = request;
  const isFile = typeof input === "string";
  const outputs = [json, report].filter((file) => file !== undefined);
  checkOutputs(outputs, [isFile ? input : undefined, platform, hostfile]);
  const notify = notifier("smpi goal");
  const schedule = isFile ? readSchedule(input, notify) : generate(input.name, input.ranks, input.bytes);
  if (platform !== undefined) {
    return (await import("../goal/on-platform.ts")).runOnPlatform(schedule, platform, request, notify);
  }
  await runUnderLogGops(schedule, request, notify);
  return 0;
}
