import type { Listener, RunOutline } from "../runtime/listener.ts";
import { InputError } from "../support/errors.ts";

export function htmlReport(_file: string, _run: RunOutline): Listener {
  throw new InputError("this is not built yet");
}
