import { InputError } from "../../support/errors.ts";
import { blockAt } from "../blocks.ts";
import { Cables } from "../links.ts";
import { MissingRoute } from "../network.ts";
import type { Point } from "../points.ts";
import type { Hop } from "./hops.ts";
import { Zone } from "./zone.ts";

/** How members reach the centre. The hosts of a cabinet share one, and each takes the cable at its own index. */
export interface Spoke {
  readonly outward: Cables;
  readonly inward: Cables;
}

/** Each member has its own links to a centre, which may be a backbone. Routers without links sit at the centre. */
export class StarZone extends Zone {
  readonly routing: string = "Cluster";
  backbone: number | undefined;
  readonly spokes: Map<Point, Spoke> = new Map();

  override addHop(hop: Hop): void {
    if (hop.from !== hop.to) {
      throw new InputError(`${this.label} has ${this.routing} routing, which takes no routes between members`, {
        fix: 'Connect each host with a host_link, or choose routing="Full".',
      });
    }
    super.addHop(hop);
  }

  setBackbone(link: number): void {
    if (this.backbone !== undefined) {
      throw new InputError(`${this.label} already has a backbone`, { fix: "Remove one of them." });
    }
    this.backbone = link;
  }

  addSpoke(member: Point, spoke: Spoke): void {
    if (this.spokes.has(this.firstOfSeries(member))) {
      throw new InputError(`${this.network.points.label(member)} already has its links`, { fix: "Declare them once." });
    }
    this.spokes.set(member, spoke);
  }

  addLinkPair(member: Point, up: number, down: number): void {
    this.addSpoke(member, { outward: new Cables(up, 1), inward: new Cables(down, 1) });
  }

  cross(from: Point, to: Point, source: Point, destination: Point, links: number[]): number {
    const unlinked = this.isUnlinkedHost(from) ? from : to;
    if (from === to && (this.hops.get(from, to) || this.isUnlinkedHost(from))) return this.loop(from, links);
    if (this.isUnlinkedHost(unlinked)) {
      const lack = `has no links for ${this.network.points.label(unlinked)}`;
      throw new MissingRoute(this, lack, "Give it a host_link.");
    }
    return this.throughCentre(from, to, source, destination, links);
  }

  protected throughCentre(from: Point, to: Point, source: Point, destination: Point, links: number[]): number {
    const before = this.leg(source, this.gateway(from), links);
    const fromFirst = this.firstOfSeries(from);
    const toFirst = this.firstOfSeries(to);
    const up = this.spokes.get(fromFirst)?.outward.up(from - fromFirst);
    const down = this.spokes.get(toFirst)?.inward.down(to - toFirst);
    if (up !== undefined) links.push(up);
    if (this.backbone !== undefined && (up ?? down) !== undefined) links.push(this.backbone);
    if (down !== undefined && down !== up) links.push(down);
    return before + this.leg(this.gateway(to), destination, links);
  }

  /** The member itself, unless it is a zone. */
  protected gateway(member: Point): Point {
    const { points } = this.network;
    const zone = points.asZone(member);
    if (!zone) return member;
    const named = points.find(`router_${zone.id}`);
    const isInside =
      named !== undefined && points.kind(named) !== "zone" && points.memberHolding(named, this) === member;
    const gateway = isInside ? named : zone.defaultGateway();
    if (gateway !== undefined) return gateway;
    throw new MissingRoute(this, `finds no gateway in ${zone.label}`, `Give it a router named "router_${zone.id}".`);
  }

  private isUnlinkedHost(member: Point): boolean {
    return member >= 0 && !this.spokes.has(this.firstOfSeries(member));
  }

  private firstOfSeries(member: Point): Point {
    return member < 0 ? member : blockAt(this.network.points.hosts.blocks, member).first;
  }
}
