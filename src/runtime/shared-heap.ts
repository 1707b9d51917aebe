import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import { requireShared } from "../support/node-require.ts";

type Collect = (options?: { type: "minor" }) => void;

/** The share of the young generation that a burst finds free. */
const ROOM = 0.5;
/** The old generation is collected when it has grown by this factor and these bytes, which is before V8 would start. */
const OLD_GROWTH = 1.5;
const OLD_SLACK = 16e6;
/** Bytes. Above this an early full collection costs the simulation too much. */
const LARGEST_OLD = 256e6;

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
 * All ranks and the simulator allocate in one heap, and whoever happens to fill it would pay for moving everyone's
 * objects. So it is collected early, between bursts. Measuring the pauses instead does not work: a PerformanceObserver
 * reports too late, and each stopped v8.GCProfiler slows all collections until it is itself collected.
 */
export class SharedHeap {
  private collect: Collect | undefined = undefined;
  /** The least that the old generation has held since its last collection, in bytes. */
  private live: number = Number.POSITIVE_INFINITY;

  makeRoom(): void {
    const spaces = requireShared<typeof V8>("node:v8").getHeapSpaceStatistics();
    const young = spaces.find(({ space_name }) => space_name === "new_space");
    const old = spaces.find(({ space_name }) => space_name === "old_space")?.space_used_size ?? 0;
    this.live = Math.min(this.live, old);
    if (old > OLD_GROWTH * this.live + OLD_SLACK && old < LARGEST_OLD) {
      this.collector();
      this.live = Number.POSITIVE_INFINITY;
    } else if (young && young.space_available_size < ROOM * (young.space_available_size + young.space_used_size)) {
      this.collector({ type: "minor" });
    }
  }

  private get collector(): Collect {
    this.collect ??= exposeCollector();
    return this.collect;
  }
}
