import { Flow, type Flows } from "../kernel/flows.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Platform, Profile } from "../platform/platform.ts";
import { FLOATING } from "../support/floating.ts";
import { ENVELOPE_BYTES, factorAt, type MessageModel } from "./message-model.ts";
import { isOff, type Outage, offSince, valueAt } from "./profile.ts";
import { type Route, RouteLayer } from "./route.ts";
import { RouteCache } from "./route-cache.ts";
import { Watch } from "./watch.ts";

/** Told of each message that leaves the network, with the outage if it failed. Never called from within `send`. */
export interface Consignee {
  land(cargo: object, start: number, outage: Outage | undefined): void;
}

/** What a message keeps of a route whose links change. */
type ChangingRoute = Pick<Route, "source" | "destination" | "lowestBandwidth" | "changing">;

/** A message on its way: it waits out its route's latency, then flows. */
export class Transmission extends Flow {
  route?: ChangingRoute;
  /** While this waits to be used again, the next that does. */
  cargo: object | undefined = undefined;
  start: number = FLOATING;
  flowing: boolean = false;
  outage?: Outage;
  private readonly network: Network;

  constructor(network: Network, flows: Flows) {
    super(flows);
    this.network = network;
  }

  fire(): void {
    this.network.advance(this);
  }
}

/** The fluid network: messages are flows that share the links of their routes. */
export class Network {
  private readonly kernel: Kernel;
  private readonly platform: Platform;
  private readonly model: MessageModel;
  private readonly routes: RouteLayer;
  private readonly consignee: Consignee;
  private readonly cache: RouteCache;
  private spare: Transmission | undefined = undefined;
  /** By link. */
  private readonly watches: Map<number, Watch<Transmission>> = new Map();
  // Of the last message, since the next is often as large.
  private lastBytes: number = Number.NaN;
  private lastAmount: number = Number.NaN;
  private lastLatencyFactor: number = Number.NaN;

  constructor(kernel: Kernel, platform: Platform, model: MessageModel, consignee: Consignee) {
    this.kernel = kernel;
    this.platform = platform;
    this.model = model;
    this.routes = new RouteLayer(platform, model, kernel);
    this.consignee = consignee;
    this.cache = new RouteCache(this.routes, platform.hostCount);
  }

  send(source: number, destination: number, bytes: number, cargo: object): Transmission {
    const { clock, solver } = this.kernel;
    const route = this.cache.between(source, destination);
    const transmission = this.spare ?? new Transmission(this, solver.flows);
    this.spare = transmission.cargo as Transmission | undefined;
    if (bytes !== this.lastBytes) this.weigh(bytes);
    transmission.cargo = cargo;
    transmission.start = clock.now;
    solver.flows.prepare(transmission.row, route);
    solver.flows.remaining[transmission.row] = this.lastAmount;
    clock.schedule(transmission, clock.now + route.latency * this.lastLatencyFactor);
    if (route.changing.length > 0) this.watchLinks(transmission, route);
    return transmission;
  }

  /** Call before any message is sent. It tells of every change in the bytes a second that a link carries. */
  reportLoads(report: (link: number, change: number) => void): void {
    const links = new Map<number, number>();
    this.routes.links.onResource = (resource: number, link: number): unknown => links.set(resource, link);
    const rates = new Map<Flow, number>();
    const { solver } = this.kernel;
    const { flows, usages } = solver;
    solver.onRate = (flow: Flow, rate: number): void => {
      const change = rate - (rates.get(flow) ?? 0);
      if (change === 0 || !(flow instanceof Transmission)) return;
      if (rate === 0) rates.delete(flow);
      else rates.set(flow, rate);
      for (let usage = flows.firstUsage[flow.row]; usage < flows.endUsage[flow.row]; usage++) {
        report(links.get(usages.resource[usage]) as number, (usages.pressure[usage] / flows.share[flow.row]) * change);
      }
    };
  }

  /** Makes a transmission fail, as the next thing that happens. */
  interrupt(transmission: Transmission, outage: Outage): void {
    const { clock, solver } = this.kernel;
    if (transmission.flowing) solver.remove(transmission);
    transmission.flowing = false;
    transmission.outage ??= outage;
    clock.schedule(transmission, clock.now);
  }

  /** A transmission's event has come. */
  advance(transmission: Transmission): void {
    const { solver } = this.kernel;
    const { flowing, outage, row, route } = transmission;
    if (!flowing && outage === undefined && solver.flows.topLevel[row] < Number.POSITIVE_INFINITY) {
      transmission.flowing = true;
      solver.add(transmission);
      return;
    }
    const cargo = transmission.cargo as object;
    if (flowing) solver.remove(transmission);
    if (route !== undefined) this.unwatchLinks(transmission, route);
    if (outage !== undefined) transmission.outage = undefined;
    transmission.flowing = false;
    transmission.cargo = this.spare;
    this.spare = transmission;
    this.consignee.land(cargo, transmission.start, outage);
  }

  private weigh(bytes: number): void {
    const total = bytes + ENVELOPE_BYTES;
    this.lastBytes = bytes;
    // Links account the rate without its factor, so the factor goes into the amount.
    this.lastAmount = total / factorAt(this.model.bandwidthFactor, total);
    this.lastLatencyFactor = factorAt(this.model.latencyFactor, total);
  }

  private watchLinks(transmission: Transmission, { source, destination, lowestBandwidth, changing }: Route): void {
    transmission.route = { source, destination, lowestBandwidth, changing };
    for (const link of changing) {
      let watch = this.watches.get(link);
      if (watch === undefined) {
        const { bandwidthProfile, latencyProfile, stateProfile } = this.platform.link(link);
        const profiles = [bandwidthProfile, latencyProfile, stateProfile];
        watch = new Watch<Transmission>(this.kernel.clock, profiles, (riders) => this.linkChanged(link, riders));
        this.watches.set(link, watch);
      }
      watch.add(transmission);
      const outage = this.outageOf(link);
      if (outage !== undefined) this.interrupt(transmission, outage);
    }
  }

  private unwatchLinks(transmission: Transmission, { changing }: ChangingRoute): void {
    for (const link of changing) this.watches.get(link)?.delete(transmission);
    transmission.route = undefined;
  }

  private linkChanged(link: number, riders: Transmission[]): void {
    const { clock, solver } = this.kernel;
    const { bandwidthProfile, bandwidth } = this.platform.link(link);
    const outage = this.outageOf(link);
    solver.setCapacity(this.routes.links.resourceOf(link), valueAt(bandwidthProfile, clock.now, bandwidth));
    for (const rider of riders) {
      if (outage !== undefined) this.interrupt(rider, outage);
      else this.retune(rider, rider.route as ChangingRoute);
    }
  }

  private retune(transmission: Transmission, { source, destination, lowestBandwidth }: ChangingRoute): void {
    const { solver } = this.kernel;
    const route = this.routes.lay(source, destination);
    // As in SimGrid, a message never goes faster than its route allowed when it was sent.
    if (lowestBandwidth > 0) route.bound = Math.min(route.bound, lowestBandwidth);
    if (transmission.flowing) solver.remove(transmission);
    solver.flows.prepare(transmission.row, route);
    if (transmission.flowing) solver.add(transmission);
  }

  private outageOf(link: number): Outage | undefined {
    const { now } = this.kernel.clock;
    const { stateProfile } = this.platform.link(link);
    if (!isOff(stateProfile, now)) return undefined;
    return { kind: "link", name: this.platform.linkName(link), time: offSince(stateProfile as Profile, now) };
  }
}
