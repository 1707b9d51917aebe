import type { Route, RouteLayer } from "./route.ts";

const MOST_SLOTS = 65536;
const SLOTS_PER_HOST = 64;

/**
 * A direct-mapped table of routes. A route is kept once its pair of hosts has come to its slot twice in a row, so that
 * traffic which never repeats, such as an all-to-all's, allocates nothing and reads only the small table of hashes.
 */
export class RouteCache {
  private readonly layer: RouteLayer;
  private readonly routes: (Route | undefined)[];
  /** The hash of the pair that each slot saw last. */
  private readonly lastSeen: Int32Array;

  constructor(layer: RouteLayer, hostsInUse: number) {
    const size = 2 ** Math.ceil(Math.log2(Math.min(MOST_SLOTS, SLOTS_PER_HOST * hostsInUse)));
    this.layer = layer;
    this.routes = new Array(size).fill(undefined);
    this.lastSeen = new Int32Array(size);
  }

  /** The next call may overwrite the result. */
  between(source: number, destination: number): Route {
    const hash = Math.imul(Math.imul(source, 0x9e3779b1) + destination, 0x85ebca6b);
    const slot = (hash >>> 16) & (this.routes.length - 1);
    if (this.lastSeen[slot] !== hash) {
      this.lastSeen[slot] = hash;
      return this.layer.lay(source, destination);
    }
    const kept = this.routes[slot];
    if (kept?.source === source && kept.destination === destination) return kept;
    const route = this.layer.lay(source, destination);
    if (route.changing.length === 0) this.routes[slot] = route.copy();
    return route;
  }
}
