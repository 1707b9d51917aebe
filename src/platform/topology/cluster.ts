import { InputError } from "../../support/errors.ts";
import { formatCount, plural } from "../../support/format.ts";
import type { CableNames, CableSpec, Cables } from "../links.ts";
import type { NameSeries } from "../name-series.ts";
import type { HostSpec } from "../platform.ts";
import type { Point } from "../points.ts";
import { Zone, type ZoneSite } from "../routing/zone.ts";

export interface ClusterSpec {
  readonly names: NameSeries;
  readonly routerName: string;
  readonly host: HostSpec;
  readonly cable: CableSpec;
  readonly loopback?: CableSpec;
  readonly limiter?: CableSpec;
}

/** Stands for the router where a host's index in its cluster is expected. */
export const ROUTER = -1;

/** Alike hosts in a regular shape. Links and routes are computed from the shape, so its size costs nothing. */
export abstract class Cluster extends Zone {
  readonly spec: ClusterSpec;
  readonly firstHost: number;
  readonly router: Point;
  private readonly loopbacks: Cables | undefined;
  protected readonly hostLimiters: Cables | undefined;

  constructor(site: ZoneSite, spec: ClusterSpec) {
    super(site);
    const { points, links } = this.network;
    const { names, loopback, limiter } = spec;
    this.spec = spec;
    this.firstHost = points.addHosts(names, spec.host, this);
    this.router = points.addJunction(spec.routerName, this);
    this.members.push(this.firstHost, this.router);
    this.loopbacks = loopback && links.addMany(names.count, loopback, this.namesByHost("_loopback"));
    this.hostLimiters = limiter && links.addMany(names.count, limiter, this.namesByHost("_limiter"));
  }

  override get label(): string {
    return `cluster "${this.id}"`;
  }

  /** The shape in words. */
  abstract get shape(): string;

  /** Appends the links between two hosts, by their index in the cluster. */
  protected abstract connect(source: number, destination: number, links: number[]): void;

  /** Either index may be ROUTER. Only a flat cluster has a place for it: elsewhere it is next to every host. */
  protected connectRouter(_source: number, _destination: number, _links: number[]): void {}

  cross(from: Point, to: Point, _source: Point, _destination: Point, links: number[]): number {
    const source = from < 0 ? ROUTER : from - this.firstHost;
    const destination = to < 0 ? ROUTER : to - this.firstHost;
    if (source === ROUTER || destination === ROUTER) this.connectRouter(source, destination, links);
    else if (source === destination && this.loopbacks !== undefined) links.push(this.loopbacks.up(source));
    else this.connect(source, destination, links);
    return 0;
  }

  /** `ID_link_NUMBER` and an ending, for links of which each host has one. */
  protected namesByHost(ending: string): CableNames {
    return this.spec.names.withAffixes(`${this.id}_link_`, ending);
  }

  protected addSwitchLimiters(count: number, nameAt: (index: number) => string): Cables | undefined {
    const { limiter } = this.spec;
    return limiter && this.network.links.addMany(count, limiter, { nameAt: (i) => `${nameAt(i)}_limiter` });
  }

  /** `factors` multiply to the number of hosts that the shape has room for. */
  protected checkHostCount(factors: readonly number[]): void {
    const room = product(factors);
    const { count } = this.spec.names;
    if (room === count) return;
    const shape = `${factors.join(" × ")} = ${plural(room, "host")}`;
    throw new InputError(`topo_parameters describe ${shape}, but the radical has ${formatCount(count)}`, {
      fix: `Change the shape, or use radical="0-${room - 1}".`,
    });
  }
}

export function product(factors: readonly number[]): number {
  return factors.reduce((result, factor) => result * factor, 1);
}
