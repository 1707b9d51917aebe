import type { Clock } from "../kernel/clock.ts";
import { type Flow, Usage } from "../kernel/flow.ts";
import type { Platform } from "../platform/platform.ts";
import { type Link, LinkTable } from "./links.ts";
import { CROSS_TRAFFIC_WEIGHT, type MessageModel, windowBound } from "./message-model.ts";
import { valueAt } from "./profile.ts";

/** A flow between two hosts, with what its route makes of it. */
export interface RoutedFlow extends Flow {
  source: number;
  destination: number;
  latency: number;
  lowestBandwidth: number;
  /** The links on the way there or back that have a profile; undefined when there is none. */
  changing: Link[] | undefined;
}

/** Turns the platform's routes into what the solver needs: usages, a share and a bound. */
export class RouteLayer {
  private readonly platform: Platform;
  private readonly model: MessageModel;
  private readonly clock: Clock;
  private readonly links: LinkTable;
  /** The usages of the flow's previous route, to be used again. */
  private unused: Usage | undefined = undefined;

  constructor(platform: Platform, model: MessageModel, clock: Clock) {
    this.platform = platform;
    this.model = model;
    this.clock = clock;
    this.links = new LinkTable(platform, model.loopback);
  }

  /** Replaces the route of a flow that is not in the solver by that between its hosts, as the links are now. */
  lay(flow: RoutedFlow): void {
    const { platform, model, clock } = this;
    const { source, destination } = flow;
    const ids: number[] = [];
    let latency = platform.route(source, destination, ids);
    const forwardCount = ids.length;
    if (model.crossTraffic) platform.route(destination, source, ids);

    this.lift(flow);
    let secondsPerByte = 0;
    let lowestBandwidth = Number.POSITIVE_INFINITY;
    let bound = Number.POSITIVE_INFINITY;
    for (let i = 0; i < ids.length; i++) {
      const link = this.links.get(ids[i]);
      const { spec, changes } = link;
      const bandwidth = changes ? valueAt(spec.bandwidthProfile, clock.now, spec.bandwidth) : link.capacity;
      let weight = i < forwardCount ? 1 : CROSS_TRAFFIC_WEIGHT;
      if (changes) flow.changing = [...(flow.changing ?? []), link];
      if (spec.sharing === "SHARED") weight = this.use(flow, link, weight);
      // What the flow would get if it were alone, so that a lone flow needs no solve.
      bound = Math.min(bound, bandwidth / weight);
      if (i >= forwardCount) continue;
      latency += changes ? valueAt(spec.latencyProfile, clock.now, spec.latency) : spec.latency;
      lowestBandwidth = Math.min(lowestBandwidth, bandwidth);
      if (bandwidth > 0) secondsPerByte += 1 / bandwidth;
    }
    for (let usage = flow.usages; usage; usage = usage.sibling) (usage.resource as Link).laid = undefined;
    if (!model.contention) this.release(flow);

    flow.latency = latency;
    flow.lowestBandwidth = lowestBandwidth;
    flow.share = latency > 0 ? 1 / (latency + model.weightS * secondsPerByte) : 1;
    // Without links, as between Vivaldi hosts, a message takes its latency and nothing more.
    flow.bound = ids.length === 0 ? bound : Math.min(bound, windowBound(model.window, latency));
  }

  private lift(flow: RoutedFlow): void {
    this.unused = flow.usages;
    this.release(flow);
    flow.changing = undefined;
  }

  private release(flow: RoutedFlow): void {
    for (let usage = flow.usages; usage; usage = usage.sibling) this.links.release(usage.resource as Link);
    flow.usages = undefined;
  }

  /** Adds to the flow's weight on a link, and gives the sum. */
  private use(flow: RoutedFlow, link: Link, weight: number): number {
    if (link.laid) {
      link.laid.weight += weight;
      return link.laid.weight;
    }
    const usage = this.unused ?? new Usage(flow, link, weight);
    this.unused = usage.sibling;
    usage.resource = link;
    usage.weight = weight;
    usage.sibling = flow.usages;
    flow.usages = usage;
    link.laid = usage;
    link.holders++;
    return weight;
  }
}
