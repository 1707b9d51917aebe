import { type Resource, ROUNDING } from "./flow.ts";

/**
 * The level at which a resource is exactly full, or Infinity if its flows cannot fill it.
 *
 * A flow that this resource holds could rise to its bound, and any other no higher than it is now: call that its cap.
 * The load at level x is the sum of weight × share × min(x, cap), which is concave and piece-wise linear. Newton's
 * method therefore lands at or below the root, then climbs to it piece by piece; from the last level, one step is usual.
 */
export function fillLevel(resource: Resource): number {
  const { capacity, pool } = resource;
  let guess = resource.level < Number.POSITIVE_INFINITY ? resource.level : 0;
  for (let climbing = false; ; climbing = true) {
    let slope = pool ? pool.weight : 0;
    let cappedLoad = 0;
    let pieceStart = 0;
    let pieceEnd = Number.POSITIVE_INFINITY;
    for (let usage = resource.first; usage; usage = usage.next) {
      const { flow } = usage;
      const cap = flow.heldBy === usage ? flow.topLevel : flow.level;
      if (cap > guess) {
        slope += usage.weight * flow.share;
        if (cap < pieceEnd) pieceEnd = cap;
      } else {
        cappedLoad += usage.weight * flow.share * cap;
        if (cap > pieceStart) pieceStart = cap;
      }
    }
    if (slope === 0 && cappedLoad <= capacity * ROUNDING) return Number.POSITIVE_INFINITY;
    const root = slope === 0 ? 0 : Math.max(0, (capacity - cappedLoad) / slope);
    // While climbing, only rounding can put the root below its piece.
    if (root <= pieceEnd && (climbing || root >= pieceStart)) return Math.max(root, pieceStart);
    guess = root;
  }
}
