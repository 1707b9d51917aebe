import type * as V8 from "node:v8";
import { requireShared } from "../support/node-require.ts";

/** An object outlives at most this many collections of the young generation before it moves to the old one. */
const YOUNG_LIVES = 2;

/**
 * Tells which garbage collections a burst should not pay for. A collection's cost follows the live objects that it
 * visits, and all ranks share one heap. So a burst's first young collections are for others' objects, and later ones
 * are its own. A full collection is shared by all ranks, and only a burst that allocates that much pays its share.
 */
export class CollectorWatch {
  private readonly profiler: V8.GCProfiler = new (requireShared<typeof V8>("node:v8").GCProfiler)();
  private readonly ranks: number;
  /** How many young collections the present burst has had. */
  youngCollections: number = 0;

  constructor(ranks: number) {
    this.ranks = ranks;
    this.profiler.start();
  }

  /** Forgets the collections since the last call, which fell outside any burst. */
  discard(): void {
    this.drain();
  }

  /** The milliseconds that the present burst has lost to others since the last call. */
  foreignPauses(): number {
    let microseconds = 0;
    for (const { gcType, cost } of this.drain()) {
      const isYoung = gcType === "Scavenge" || gcType.startsWith("Minor");
      if (this.youngCollections < YOUNG_LIVES) microseconds += cost;
      else if (!isYoung) microseconds += cost * (1 - 1 / this.ranks);
      if (isYoung) this.youngCollections++;
    }
    return microseconds / 1000;
  }

  close(): void {
    this.profiler.stop();
  }

  private drain(): V8.GCProfilerResult["statistics"] {
    const { statistics } = this.profiler.stop();
    this.profiler.start();
    return statistics;
  }
}
