import { plural } from "../../support/format.ts";
import type { Cables } from "../links.ts";
import type { FatTreeLevel } from "../options.ts";
import type { ZoneSite } from "../routing/zone.ts";
import { Cluster, type ClusterSpec, product } from "./cluster.ts";

/**
 * A level of switches with the cables below it. A node, host or switch, is numbered `subtree × width + replica`:
 * which hosts lie below it, and which of the `width` nodes above those very hosts it is.
 */
export interface Tier extends Required<FatTreeLevel> {
  readonly switches: number;
  /** Of the nodes below. */
  readonly lowerWidth: number;
  /** The hosts under one of the nodes below. */
  readonly lowerSpan: number;
  readonly links: Cables;
  readonly limiters: Cables | undefined;
}

/** Destination-mod-k routing: climb to the first common ancestor by ports that depend on the destination alone. */
export class FatTreeCluster extends Cluster {
  readonly routing: string = "fat tree";
  readonly tiers: readonly Tier[];

  constructor(site: ZoneSite, spec: ClusterSpec, levels: readonly Required<FatTreeLevel>[]) {
    super(site, spec);
    this.checkHostCount(levels.map((level) => level.children));
    this.tiers = levels.map((level, height) => this.addTier(level, levels.slice(0, height)));
  }

  get shape(): string {
    const switches = this.tiers.map((tier) => tier.switches).join(" + ");
    return `fat tree of ${plural(this.tiers.length, "level")} (${switches} switches)`;
  }

  protected connect(source: number, destination: number, links: number[]): void {
    if (this.hostLimiters !== undefined) links.push(this.hostLimiters.up(source));
    this.climb(0, 0, source, destination, links);
    if (this.hostLimiters !== undefined) links.push(this.hostLimiters.up(destination));
  }

  /** Goes up one tier from the given replica over `source`, and in the end down to its like over `destination`. */
  private climb(height: number, replica: number, source: number, destination: number, links: number[]): void {
    const { children, parents, cables, lowerWidth, lowerSpan, links: tierLinks, limiters } = this.tiers[height];
    const ports = parents * cables;
    const port = Math.floor(destination / lowerWidth) % ports;
    const parent = port % parents;
    const upperReplica = replica + parent * lowerWidth;
    const from = Math.floor(source / lowerSpan);
    const to = Math.floor(destination / lowerSpan);
    const upperFrom = Math.floor(from / children);
    const upperTo = Math.floor(to / children);

    links.push(tierLinks.up((from * lowerWidth + replica) * ports + port));
    if (upperFrom !== upperTo) {
      if (limiters !== undefined) links.push(limiters.up(upperFrom * lowerWidth * parents + upperReplica));
      this.climb(height + 1, upperReplica, source, destination, links);
    }
    links.push(tierLinks.down((to * lowerWidth + replica) * ports + (source % cables) * parents + parent));
    if (limiters !== undefined) links.push(limiters.up(upperTo * lowerWidth * parents + upperReplica));
  }

  private addTier(level: Required<FatTreeLevel>, below: readonly FatTreeLevel[]): Tier {
    const { children, parents, cables } = level;
    const lowerWidth = product(below.map((each) => each.parents));
    const lowerSpan = product(below.map((each) => each.children));
    const lowerNodes = (this.spec.names.count / lowerSpan) * lowerWidth;
    const switches = (lowerNodes / children) * parents;
    const height = below.length;
    const nameAt = (cable: number): string => {
      const [lower, port] = [Math.floor(cable / (parents * cables)), cable % (parents * cables)];
      const parallel = cables > 1 ? `_cable_${Math.floor(port / parents)}` : "";
      const upper = parentSwitch({ children, parents, lowerWidth }, lower, port % parents);
      return `${this.id}_link_from_${nodeName(height, lower)}_to_${nodeName(height + 1, upper)}${parallel}`;
    };
    const links = this.network.links.addMany(lowerNodes * parents * cables, this.spec.cable, { nameAt });
    const limiters = this.addSwitchLimiters(switches, (index) => `${this.id}_${nodeName(height + 1, index)}`);
    return { children, parents, cables, switches, lowerWidth, lowerSpan, links, limiters };
  }
}

/** The switch of a tier that is the given parent of a node below. */
export function parentSwitch(
  { children, parents, lowerWidth }: Pick<Tier, "children" | "parents" | "lowerWidth">,
  lower: number,
  parent: number,
): number {
  return (Math.floor(lower / lowerWidth / children) * parents + parent) * lowerWidth + (lower % lowerWidth);
}

function nodeName(level: number, index: number): string {
  return level === 0 ? String(index) : `switch${level}.${index}`;
}
