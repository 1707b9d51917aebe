import type { Workload } from "../runtime/simulate.ts";
import type { Notify } from "../support/errors.ts";
import { InputError } from "../support/errors.ts";

export function openReplay(
  _file: string,
  _options: { extrapolate: number; notify: Notify },
): Promise<Workload & { ranks: number }> {
  throw new InputError("this is not built yet");
}
