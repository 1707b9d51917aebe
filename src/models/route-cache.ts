interface Routed {
  readonly source: number;
  readonly destination: number;
}

const MOST_SLOTS = 1 << 16;
const SLOTS_PER_HOST = 64;

/**
 * Idle flows, which keep their routes. One whose pair of hosts came twice in a row to a slot waits there for the pair to
 * come again. The rest go on a stack, so that traffic which never repeats reuses the few that the processor has cached.
 */
export class RouteCache<T extends Routed> {
  private readonly slots: (T | undefined)[];
  /** The hash of the pair that each slot saw last. */
  private readonly lastSeen: Int32Array;
  private readonly spare: T[] = [];

  constructor(hostsInUse: number) {
    const size = 2 ** Math.ceil(Math.log2(Math.min(MOST_SLOTS, SLOTS_PER_HOST * hostsInUse)));
    this.slots = new Array(size).fill(undefined);
    this.lastSeen = new Int32Array(size);
  }

  /** An idle flow, with this route if there is such a one. */
  take(source: number, destination: number): T | undefined {
    const hash = hashOf(source, destination);
    const slot = this.slotOf(hash);
    const kept = this.slots[slot];
    if (kept === undefined || this.lastSeen[slot] !== hash) return this.spare.pop();
    this.slots[slot] = undefined;
    return kept;
  }

  give(flow: T): void {
    const hash = hashOf(flow.source, flow.destination);
    const slot = this.slotOf(hash);
    const kept = this.slots[slot];
    const repeats = this.lastSeen[slot] === hash;
    this.lastSeen[slot] = hash;
    this.slots[slot] = repeats ? flow : undefined;
    if (kept !== undefined) this.spare.push(kept);
    if (!repeats) this.spare.push(flow);
  }

  private slotOf(hash: number): number {
    return (hash >>> 16) & (this.slots.length - 1);
  }
}

function hashOf(source: number, destination: number): number {
  return Math.imul(Math.imul(source, 0x9e3779b1) + destination, 0x85ebca6b);
}
