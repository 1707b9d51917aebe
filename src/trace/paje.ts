import type { Listener, RunOutline } from "../runtime/listener.ts";
import { InputError } from "../support/errors.ts";

export function pajeTrace(
  _file: string,
  _run: RunOutline,
  _options: { resources: boolean; grouped: boolean },
): Listener {
  throw new InputError("this is not built yet");
}
