import { InputError } from "../../support/errors.ts";

export async function run(_args: string[]): Promise<number> {
  throw new InputError("this command is not built yet");
}
