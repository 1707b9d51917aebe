import os from "node:os";
import { InputError } from "../../support/errors.ts";
import { formatBytes, plural } from "../../support/format.ts";
import { parseQuantity } from "../../support/units.ts";

/** The rest is left to the system. */
const USABLE_SHARE = 0.9;
/** Less than the smallest program needs, so that only a hopeless job is refused on this alone. */
const LEAST_BYTES_PER_RANK = 800;
/** Growth under this could be garbage, and says nothing about the ranks to come. */
const TELLING_GROWTH_BYTES = 400e6;
const LEAST_RANKS_SEEN = 4;
/** A projection is rough, so it must be well over the limit. */
const PROJECTION_MARGIN = 1.5;

export const MEMORY_ADVICE: string =
  "Use fewer ranks, or fold large arrays with sharedMalloc, phantom or --cfg=smpi/auto-shared-malloc-thresh:1MB.\n" +
  "Name large packages in smpi/shared-modules to load them once. SMPI_MEMORY sets the limit.";

/** The bytes that a job may take. */
export function memoryLimit(): number {
  const { SMPI_MEMORY } = process.env;
  if (SMPI_MEMORY) return parseQuantity(SMPI_MEMORY, "size", "SMPI_MEMORY");
  return USABLE_SHARE * Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

function cannotFit(ranks: number, need: string): InputError {
  const cause = `${plural(ranks, "rank")} cannot fit in memory: they need ${need}, and there is ${formatBytes(memoryLimit())}`;
  return new InputError(cause, { fix: MEMORY_ADVICE });
}

export function checkRankCount(ranks: number): void {
  const least = ranks * LEAST_BYTES_PER_RANK;
  if (least > memoryLimit()) throw cannotFit(ranks, `at least ${formatBytes(least)}`);
}

/** Sees from the ranks that have started whether all of them will fit. */
export class MemoryForecast {
  private first: { readonly started: number; readonly bytes: number } | undefined = undefined;

  /** The error for a job that will not fit. Rank 0 often holds more than the others, so it is left out. */
  check(started: number, size: number): InputError | undefined {
    if (started === 0 || started === size) return undefined;
    const bytes = process.memoryUsage.rss();
    this.first ??= { started, bytes };
    const [ranks, growth] = [started - this.first.started, bytes - this.first.bytes];
    if (ranks < LEAST_RANKS_SEEN || growth < TELLING_GROWTH_BYTES) return undefined;
    const projected = bytes + (growth / ranks) * (size - started);
    if (projected <= PROJECTION_MARGIN * memoryLimit()) return undefined;
    return cannotFit(size, `about ${formatBytes(projected)}, at ${formatBytes(growth / ranks)} each`);
  }
}
