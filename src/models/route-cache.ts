import { NONE } from "../kernel/heap.ts";
import { grown } from "../support/grow.ts";
import { Route, type RouteLayer } from "./route.ts";

/** Destinations remembered for each source: one cache line of them. */
const WAYS = 16;
const MOST_SOURCES = 16384;
/** Numbers. When the store is full, it starts over. */
const LONGEST_STORE = 1 << 22;
/** A stored route is its source, latency, share, bound and count, then a resource and a weight for each link. */
const HEADER_LENGTH = 5;
const NOT_STORED = 0;

/**
 * The routes of each source's recent destinations, packed into one array, so that a rank's routes lie together.
 * A route is stored on its second use, so traffic that never repeats, such as an all-to-all's, stores nothing.
 */
export class RouteCache {
  private readonly layer: RouteLayer;
  private readonly sourceMask: number;
  private readonly destinations: Int32Array;
  /** Where each way's route starts in the store. */
  private readonly starts: Int32Array;
  private stored: number = 1;
  private evictions: number = 0;
  /** Its `uses` are the store. */
  private readonly route: Route = new Route(new Float64Array(0));

  constructor(layer: RouteLayer, hostCount: number) {
    const sources = 2 ** Math.ceil(Math.log2(Math.min(MOST_SOURCES, hostCount)));
    this.layer = layer;
    this.sourceMask = sources - 1;
    this.destinations = new Int32Array(sources * WAYS).fill(NONE);
    this.starts = new Int32Array(sources * WAYS);
  }

  /** The next call overwrites the result. Only a route with links that change has its ends and lowest bandwidth. */
  between(source: number, destination: number): Route {
    const { destinations, starts } = this;
    const first = (source & this.sourceMask) * WAYS;
    let way = first;
    while (way < first + WAYS && destinations[way] !== destination && destinations[way] !== NONE) way++;
    if (way === first + WAYS || destinations[way] === NONE) {
      if (way === first + WAYS) way = first + (this.evictions++ & (WAYS - 1));
      destinations[way] = destination;
      starts[way] = NOT_STORED;
      return this.layer.lay(source, destination);
    }
    if (starts[way] !== NOT_STORED && this.route.uses[starts[way]] === source) return this.load(starts[way]);
    const route = this.layer.lay(source, destination);
    if (route.changing.length === 0) starts[way] = this.save(route);
    return route;
  }

  private load(start: number): Route {
    const { route } = this;
    const store = route.uses;
    route.latency = store[start + 1];
    route.share = store[start + 2];
    route.bound = store[start + 3];
    route.count = store[start + 4] | 0;
    route.first = start + HEADER_LENGTH;
    return route;
  }

  private save({ source, latency, share, bound, count, uses }: Route): number {
    const { route } = this;
    const length = HEADER_LENGTH + 2 * count;
    if (length >= LONGEST_STORE) return NOT_STORED;
    if (this.stored + length > LONGEST_STORE) {
      this.starts.fill(NOT_STORED);
      this.stored = 1;
    }
    const start = this.stored;
    this.stored += length;
    if (this.stored > route.uses.length) route.uses = grown(route.uses, this.stored);
    route.uses.set([source, latency, share, bound, count], start);
    route.uses.set(uses.subarray(0, 2 * count), start + HEADER_LENGTH);
    return start;
  }
}
