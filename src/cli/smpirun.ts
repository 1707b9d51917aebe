import { InputError } from "../support/errors.ts";
import { exitCodeOf } from "./terminal.ts";

export async function main(_args: string[]): Promise<void> {
  process.exitCode = await exitCodeOf("smpirun", () => Promise.reject(new InputError("this command is not built yet")));
}
