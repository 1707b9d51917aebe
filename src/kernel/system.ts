import type { Room } from "./columns.ts";
import { Flows } from "./flows.ts";
import { NONE } from "./heap.ts";
import { Resources, ROUNDING, Usages } from "./resources.ts";

/** The max-min problem: resources, flows, and the usages that join them. */
export class System {
  readonly resources: Resources;
  readonly usages: Usages;
  readonly flows: Flows;

  constructor(room: Room) {
    this.resources = new Resources(room.resources);
    this.usages = new Usages(this.resources, room.usages);
    this.flows = new Flows(this.usages, room.flows);
  }

  /**
   * The level at which a resource is exactly full, or Infinity if its flows cannot fill it.
   *
   * A flow that this resource holds could rise to its bound, and any other no higher than it is now: call that its cap.
   * The load at level x is the sum of pressure × min(x, cap), which is concave and piece-wise linear. Newton's method
   * therefore lands at or below the root, then climbs to it piece by piece; from the last level, one step is usual.
   */
  fillLevel(resource: number, pooledPressure: number): number {
    const { flow, pressure, next } = this.usages;
    const { heldBy, topLevel, level } = this.flows;
    const { resources } = this;
    const capacity = resources.capacity[resource];
    let guess = resources.level[resource] < Number.POSITIVE_INFINITY ? resources.level[resource] : 0;
    for (let climbing = false; ; climbing = true) {
      let slope = pooledPressure;
      let cappedLoad = 0;
      let pieceStart = 0;
      let pieceEnd = Number.POSITIVE_INFINITY;
      for (let usage = resources.first[resource]; usage !== NONE; usage = next[usage]) {
        const row = flow[usage];
        const cap = heldBy[row] === usage ? topLevel[row] : level[row];
        if (cap > guess) {
          slope += pressure[usage];
          if (cap < pieceEnd) pieceEnd = cap;
        } else {
          cappedLoad += pressure[usage] * cap;
          if (cap > pieceStart) pieceStart = cap;
        }
      }
      if (slope === 0 && cappedLoad <= capacity * ROUNDING) return Number.POSITIVE_INFINITY;
      const root = slope === 0 || cappedLoad > capacity ? 0 : (capacity - cappedLoad) / slope;
      // While climbing, only rounding can put the root below its piece.
      if (root <= pieceEnd && (climbing || root >= pieceStart)) return Math.max(root, pieceStart);
      guess = root;
    }
  }

  /** Whether the flow of `held` could rise to `level` with none of its other resources tight. */
  hasRoomElsewhere(held: number, level: number): boolean {
    const { flows, usages, resources } = this;
    const row = usages.flow[held];
    const rise = level - flows.level[row];
    for (let usage = flows.firstUsage[row]; usage < flows.endUsage[row]; usage++) {
      if (usage === held) continue;
      const resource = usages.resource[usage];
      if (resources.level[resource] < Number.POSITIVE_INFINITY) return false;
      if (resources.load[resource] + usages.pressure[usage] * rise > resources.capacity[resource]) return false;
    }
    return true;
  }
}
