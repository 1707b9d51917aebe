import { setMaxListeners } from "node:events";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** From now on Ctrl-C, or a batch system's signal, aborts the controller with the signal's name as its reason. */
export function stopOnSignals(): AbortController {
  const stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  for (const name of SIGNALS) process.on(name, () => stopper.abort(name));
  return stopper;
}
