import { exitCodeOf } from "../support/terminal.ts";
import { underDebugger } from "./debugger.ts";
import { supervise } from "./smpirun/supervisor.ts";

export async function main(args: string[]): Promise<void> {
  const data = { args, signal: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  if (underDebugger()) process.exit(await (await import("./smpirun/run.ts")).runSmpirun(data));
  process.exit(await exitCodeOf("smpirun", () => supervise(data)));
}
