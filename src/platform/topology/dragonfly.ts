import { plural } from "../../support/format.ts";
import type { Cables } from "../links.ts";
import type { DragonflyTopology } from "../options.ts";
import type { ZoneSite } from "../routing/zone.ts";
import { Cluster, type ClusterSpec } from "./cluster.ts";

export type DragonflyShape = Required<Omit<DragonflyTopology, "kind">>;

/** Sets of `size` members, with a cable between any two of a set; UP leads to the higher-numbered one. */
class Cliques {
  private readonly pairs: number;
  private readonly cables: Cables;

  constructor(cluster: Cluster, sets: number, size: number, bundle: number, name: PairName) {
    const { cable } = cluster.spec;
    this.pairs = (size * (size - 1)) / 2;
    const spec = { ...cable, bandwidth: cable.bandwidth * bundle };
    this.cables = cluster.network.links.addMany(sets * this.pairs, spec, {
      nameAt: (index) => {
        const pair = index % this.pairs;
        const high = Math.floor((1 + Math.sqrt(1 + 8 * pair)) / 2);
        return name(Math.floor(index / this.pairs), pair - (high * (high - 1)) / 2, high);
      },
    });
  }

  link(set: number, from: number, to: number): number {
    const high = Math.max(from, to);
    const cable = set * this.pairs + (high * (high - 1)) / 2 + Math.min(from, to);
    return from < to ? this.cables.up(cable) : this.cables.down(cable);
  }
}

type PairName = (set: number, low: number, high: number) => string;

/**
 * Green links join the routers of a chassis, black ones the routers at the same place in a group's chassis, and blue
 * ones the groups: the n-th router of a group holds the link to group n. Routes are minimal.
 */
export class DragonflyCluster extends Cluster {
  readonly routing: string = "dragonfly";
  readonly dimensions: DragonflyShape;
  private readonly local: Cables;
  private readonly green: Cliques;
  private readonly black: Cliques;
  private readonly blue: Cliques;
  private readonly routerLimiters: Cables | undefined;

  constructor(site: ZoneSite, spec: ClusterSpec, shape: DragonflyShape) {
    super(site, spec);
    const { groups, chassis, routers, hosts } = shape;
    this.checkHostCount([groups, chassis, routers, hosts]);
    this.dimensions = shape;
    const name = (colour: string, low: number, high: number): string =>
      `${this.id}_${colour}_link_from_router${low}_to_router${high}`;
    this.local = this.network.links.addMany(spec.names.count, spec.cable, this.namesByHost(""));
    this.green = new Cliques(this, groups * chassis, routers, shape.routerLinks, (set, low, high) =>
      name("green", set * routers + low, set * routers + high),
    );
    this.black = new Cliques(this, groups * routers, chassis, shape.chassisLinks, (set, low, high) => {
      const first = Math.floor(set / routers) * chassis * routers + (set % routers);
      return name("black", first + low * routers, first + high * routers);
    });
    this.blue = new Cliques(this, 1, groups, shape.groupLinks, (_, low, high) =>
      name("blue", this.portal(low, high), this.portal(high, low)),
    );
    this.routerLimiters = this.addSwitchLimiters(groups * chassis * routers, (router) => `${this.id}_router${router}`);
  }

  get shape(): string {
    const { groups, chassis, routers, hosts } = this.dimensions;
    const levels = [plural(groups, "group"), `${chassis} chassis`, plural(routers, "router"), plural(hosts, "host")];
    return `dragonfly of ${levels.join(" × ")}`;
  }

  /** The router of `group` that holds the blue link to `other`. */
  portal(group: number, other: number): number {
    const groupSize = this.dimensions.chassis * this.dimensions.routers;
    return group * groupSize + (other % groupSize);
  }

  protected connect(source: number, destination: number, links: number[]): void {
    const { chassis, routers, hosts } = this.dimensions;
    let router = Math.floor(source / hosts);
    const target = Math.floor(destination / hosts);
    const group = Math.floor(router / (chassis * routers));
    const targetGroup = Math.floor(target / (chassis * routers));

    if (this.hostLimiters) links.push(this.hostLimiters.up(source));
    links.push(this.local.up(source));
    if (group !== targetGroup) {
      const portal = this.portal(group, targetGroup);
      this.crossGroup(group, router, portal, links);
      links.push(this.blue.link(0, group, targetGroup));
      this.limit(portal, links);
      router = this.portal(targetGroup, group);
    }
    this.crossGroup(targetGroup, router, target, links);
    this.limit(target, links);
    links.push(this.local.down(destination));
    if (this.hostLimiters) links.push(this.hostLimiters.up(destination));
  }

  /** Between two routers of a group: along the chassis, then across to the other one. */
  private crossGroup(group: number, from: number, to: number, links: number[]): void {
    const { chassis, routers } = this.dimensions;
    const fromChassis = Math.floor(from / routers);
    const toChassis = Math.floor(to / routers);
    const place = to % routers;
    if (from % routers !== place) {
      this.limit(from, links);
      links.push(this.green.link(fromChassis, from % routers, place));
    }
    if (fromChassis !== toChassis) {
      this.limit(fromChassis * routers + place, links);
      links.push(this.black.link(group * routers + place, fromChassis % chassis, toChassis % chassis));
    }
  }

  private limit(router: number, links: number[]): void {
    if (this.routerLimiters) links.push(this.routerLimiters.up(router));
  }
}
