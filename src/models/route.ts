import type { Clock } from "../kernel/clock.ts";
import type { Demand } from "../kernel/flows.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Platform } from "../platform/platform.ts";
import { FLOATING } from "../support/floating.ts";
import { grown } from "../support/grow.ts";
import { Links } from "./links.ts";
import { CROSS_TRAFFIC_WEIGHT, type MessageModel, windowBound } from "./message-model.ts";
import { valueAt } from "./profile.ts";

const NO_LINKS: readonly number[] = [];

/** What the way between two hosts makes of a message. */
export class Route implements Demand {
  source: number = 0;
  destination: number = 0;
  uses: Float64Array;
  first: number = 0;
  count: number = 0;
  share: number = FLOATING;
  bound: number = FLOATING;
  latency: number = FLOATING;
  lowestBandwidth: number = FLOATING;
  /** The links on the way there or back that have a profile. */
  changing: readonly number[] = NO_LINKS;

  constructor(uses: Float64Array) {
    this.uses = uses;
  }

  /** Adds to the weight on a resource, and gives the sum. */
  use(resource: number, weight: number): number {
    const end = 2 * this.count;
    for (let at = 0; at < end; at += 2) {
      if (this.uses[at] !== resource) continue;
      this.uses[at + 1] += weight;
      return this.uses[at + 1];
    }
    if (end === this.uses.length) this.uses = grown(this.uses, end + 2);
    this.uses[end] = resource;
    this.uses[end + 1] = weight;
    this.count++;
    return weight;
  }
}

/** Turns the platform's routes into what the solver needs. */
export class RouteLayer {
  readonly links: Links;
  private readonly platform: Platform;
  private readonly model: MessageModel;
  private readonly clock: Clock;
  private readonly route: Route = new Route(new Float64Array(0));
  private readonly path: number[] = [];

  constructor(platform: Platform, model: MessageModel, { clock, solver }: Kernel) {
    this.platform = platform;
    this.model = model;
    this.clock = clock;
    this.links = new Links(platform, model.loopback, solver.resources);
  }

  /** The route as its links are now. The next call overwrites it. */
  lay(source: number, destination: number): Route {
    const { platform, model, clock, route, path: links } = this;
    // Unlike setting the length, this lets the array keep its memory.
    while (links.length > 0) links.pop();
    let latency = platform.route(source, destination, links);
    const forwardCount = links.length;
    if (model.crossTraffic) platform.route(destination, source, links);

    route.count = 0;
    route.changing = NO_LINKS;
    let secondsPerByte = 0;
    let lowestBandwidth = Number.POSITIVE_INFINITY;
    let bound = Number.POSITIVE_INFINITY;
    for (let i = 0; i < links.length; i++) {
      const spec = this.links.specOf(links[i]);
      const changes = spec.bandwidthProfile ?? spec.latencyProfile ?? spec.stateProfile;
      const bandwidth =
        changes !== undefined ? valueAt(spec.bandwidthProfile, clock.now, spec.bandwidth) : spec.bandwidth;
      let weight = i < forwardCount ? 1 : CROSS_TRAFFIC_WEIGHT;
      if (changes !== undefined) route.changing = [...route.changing, links[i]];
      if (spec.sharing === "SHARED") weight = route.use(this.links.resourceOf(links[i]), weight);
      // What the flow would get if it were alone, so that a lone flow needs no repair.
      if (bandwidth < bound * weight) bound = bandwidth / weight;
      if (i >= forwardCount) continue;
      latency += changes !== undefined ? valueAt(spec.latencyProfile, clock.now, spec.latency) : spec.latency;
      if (bandwidth < lowestBandwidth) lowestBandwidth = bandwidth;
      if (bandwidth > 0) secondsPerByte += 1 / bandwidth;
    }
    if (!model.contention) route.count = 0;

    route.source = source;
    route.destination = destination;
    route.latency = latency;
    route.lowestBandwidth = lowestBandwidth;
    route.share = latency > 0 ? 1 / (latency + model.weightS * secondsPerByte) : 1;
    // Without links, as between Vivaldi hosts, a message takes its latency and nothing more.
    route.bound = links.length === 0 ? bound : Math.min(bound, windowBound(model.window, latency));
    return route;
  }
}
