import type { LogGops } from "../models/loggops.ts";
import type { StepQueue } from "../models/loggops-queue.ts";
import { CHUNK } from "../models/loggops-runs.ts";
import type { WaitingOps } from "./matcher.ts";
import { Fanout, type Schedule } from "./schedule.ts";

/** Steps whose ops are on average closer than this sweep through memory, which the processor foresees by itself. */
const NEARBY_OPS = 64;

/**
 * Brings what the next steps will read into the processor's cache. In a large schedule a step is a chain of cache
 * misses, each of which needs the one before. Following a batch of chains link by link lets their misses overlap.
 */
export class Prefetcher {
  /** The sum of what was read, which keeps the compiler from dropping the reads. */
  sum: number = Number.NaN;
  private readonly schedule: Schedule;
  private readonly machine: LogGops;
  private readonly posted: WaitingOps;
  private readonly entries: Int32Array = new Int32Array(CHUNK);
  /** Where each chain has got to: a rank, and then the op that the step will finish. */
  private readonly links: Int32Array = new Int32Array(CHUNK);

  constructor(schedule: Schedule, machine: LogGops, posted: WaitingOps) {
    this.schedule = schedule;
    this.machine = machine;
    this.posted = posted;
  }

  lookAhead(queue: StepQueue): void {
    const { entries } = this;
    const count = queue.preview(entries);
    if (count > 0 && Math.abs(entries[count - 1] - entries[0]) > NEARBY_OPS * count) this.follow(count);
  }

  private follow(count: number): void {
    const { schedule, machine, posted, entries, links } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) links[i] = entries[i] < 0 ? schedule.peer(~entries[i]) : schedule.rank(entries[i]);
    for (let i = 0; i < count; i++) {
      sum += machine.freeAt(machine.cpu(links[i], 0)) + machine.freeAt(machine.rx(links[i], 0));
      links[i] = entries[i] < 0 ? Math.max(0, posted.likelyMatch(links[i])) : entries[i];
    }
    for (let i = 0; i < count; i++) sum += schedule.fanout(links[i]);
    for (let i = 0; i < count; i++) {
      const fanout = schedule.fanout(links[i]);
      if (fanout !== Fanout.nothing) sum += schedule.kind(links[i] + 1);
      if (fanout === Fanout.others) sum += schedule.edges[schedule.firstEdge(links[i])];
    }
    this.sum = sum;
  }
}
