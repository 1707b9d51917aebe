import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import { requireShared } from "../support/node-require.ts";

type Collect = (options: { type: "minor" }) => void;

/** The share of the young generation that a burst finds free. */
const ROOM = 0.5;

/** V8 gives its `gc` function only to contexts that are made while the flag is on. */
function exposeCollector(): Collect {
  if (globalThis.gc) return globalThis.gc as Collect;
  const { setFlagsFromString } = requireShared<typeof V8>("node:v8");
  setFlagsFromString("--expose-gc");
  const collect = requireShared<typeof Vm>("node:vm").runInNewContext("globalThis.gc");
  setFlagsFromString("--no-expose-gc");
  // Another thread may have turned the flag off meanwhile.
  return collect ?? ((): void => {});
}

/**
 * All ranks and the simulator allocate in one young generation, and whoever happens to fill it would pay for moving
 * everyone's objects. So it is collected early, between bursts. Measuring the pauses instead does not work: a
 * PerformanceObserver reports too late, and each stopped v8.GCProfiler slows all collections until it is itself collected.
 */
export class YoungGeneration {
  private collect: Collect | undefined = undefined;

  makeRoom(): void {
    const spaces = requireShared<typeof V8>("node:v8").getHeapSpaceStatistics();
    const young = spaces.find(({ space_name }) => space_name === "new_space");
    if (!young || young.space_available_size >= ROOM * (young.space_available_size + young.space_used_size)) return;
    this.collect ??= exposeCollector();
    this.collect({ type: "minor" });
  }
}
