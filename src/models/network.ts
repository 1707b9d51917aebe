import { Flow } from "../kernel/flow.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Platform, Profile } from "../platform/platform.ts";
import type { Link } from "./links.ts";
import { ENVELOPE_BYTES, factorAt, type MessageModel } from "./message-model.ts";
import { isOff, type Outage, offSince, valueAt } from "./profile.ts";
import { type RoutedFlow, RouteLayer } from "./route.ts";
import { RouteCache } from "./route-cache.ts";
import { Watch } from "./watch.ts";

/** Told of each message that leaves the network, with the outage if it failed. Never called from within `send`. */
export interface Consignee {
  land(cargo: object, start: number, outage: Outage | undefined): void;
}

/** A message on its way: it waits out its route's latency, then flows. */
export class Transmission extends Flow implements RoutedFlow {
  source: number = -1;
  destination: number = -1;
  latency: number = 0;
  lowestBandwidth: number = 0;
  changing: Link[] | undefined = undefined;
  /** Undefined while this waits to be used again. */
  cargo: object | undefined = undefined;
  start: number = 0;
  flowing: boolean = false;
  outage: Outage | undefined = undefined;
  private readonly network: Network;

  constructor(network: Network) {
    super();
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
  private readonly idle: RouteCache<Transmission>;
  private readonly watches: Map<Link, Watch<Transmission>> = new Map();

  constructor(kernel: Kernel, platform: Platform, model: MessageModel, hostsInUse: number, consignee: Consignee) {
    this.kernel = kernel;
    this.platform = platform;
    this.model = model;
    this.routes = new RouteLayer(platform, model, kernel.clock);
    this.consignee = consignee;
    this.idle = new RouteCache(hostsInUse);
  }

  send(source: number, destination: number, bytes: number, cargo: object): Transmission {
    const { clock } = this.kernel;
    const transmission = this.obtain(source, destination);
    const total = bytes + ENVELOPE_BYTES;
    transmission.cargo = cargo;
    transmission.start = clock.now;
    // Links account the rate without its factor, so the factor goes into the amount.
    transmission.remaining = total / factorAt(this.model.bandwidthFactor, total);
    clock.schedule(transmission, clock.now + transmission.latency * factorAt(this.model.latencyFactor, total));
    if (transmission.changing) this.watchLinks(transmission, transmission.changing);
    return transmission;
  }

  /** From now on, tells of every change in the bytes a second that a link carries. */
  reportLoads(report: (link: number, change: number) => void): void {
    const rates = new Map<Flow, number>();
    this.kernel.solver.onRate = (flow: Flow, rate: number): void => {
      const change = rate - (rates.get(flow) ?? 0);
      if (change === 0 || !(flow instanceof Transmission)) return;
      if (rate === 0) rates.delete(flow);
      else rates.set(flow, rate);
      for (let usage = flow.usages; usage; usage = usage.sibling)
        report((usage.resource as Link).id, usage.weight * change);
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
    const { flowing, outage } = transmission;
    if (!flowing && !outage && transmission.bound < Number.POSITIVE_INFINITY) {
      transmission.flowing = true;
      this.kernel.solver.add(transmission);
      return;
    }
    const cargo = transmission.cargo as object;
    if (flowing) this.kernel.solver.remove(transmission);
    this.recycle(transmission);
    this.consignee.land(cargo, transmission.start, outage);
  }

  private obtain(source: number, destination: number): Transmission {
    const transmission = this.idle.take(source, destination) ?? new Transmission(this);
    if (transmission.source !== source || transmission.destination !== destination || transmission.changing) {
      transmission.source = source;
      transmission.destination = destination;
      this.routes.lay(transmission);
    }
    return transmission;
  }

  private recycle(transmission: Transmission): void {
    transmission.cargo = undefined;
    transmission.flowing = false;
    transmission.outage = undefined;
    if (transmission.changing) for (const link of transmission.changing) this.watches.get(link)?.delete(transmission);
    this.idle.give(transmission);
  }

  private watchLinks(transmission: Transmission, links: Link[]): void {
    for (const link of links) {
      let watch = this.watches.get(link);
      if (!watch) {
        const profiles = [link.spec.bandwidthProfile, link.spec.latencyProfile, link.spec.stateProfile];
        watch = new Watch<Transmission>(this.kernel.clock, profiles, (riders) => this.linkChanged(link, riders));
        this.watches.set(link, watch);
      }
      watch.add(transmission);
      const outage = this.outageOf(link);
      if (outage) this.interrupt(transmission, outage);
    }
  }

  private linkChanged(link: Link, riders: Transmission[]): void {
    const { clock, solver } = this.kernel;
    const outage = this.outageOf(link);
    solver.setCapacity(link, valueAt(link.spec.bandwidthProfile, clock.now, link.spec.bandwidth));
    for (const rider of riders) {
      if (outage) this.interrupt(rider, outage);
      else this.retune(rider);
    }
  }

  private retune(transmission: Transmission): void {
    const { solver } = this.kernel;
    const { flowing, lowestBandwidth } = transmission;
    if (flowing) solver.remove(transmission);
    this.routes.lay(transmission);
    // As in SimGrid, a message never goes faster than its route allowed when it was sent.
    if (lowestBandwidth > 0) {
      transmission.lowestBandwidth = lowestBandwidth;
      transmission.bound = Math.min(transmission.bound, lowestBandwidth);
    }
    if (flowing) solver.add(transmission);
  }

  private outageOf({ id, spec }: Link): Outage | undefined {
    const { now } = this.kernel.clock;
    if (!isOff(spec.stateProfile, now)) return undefined;
    return { kind: "link", name: this.platform.linkName(id), time: offSince(spec.stateProfile as Profile, now) };
  }
}
