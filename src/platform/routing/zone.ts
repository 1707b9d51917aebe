import { InputError, type InputErrorDetails } from "../../support/errors.ts";
import { DEFAULT_LOOPBACK } from "../links.ts";
import { MissingRoute, type Network } from "../network.ts";
import type { Point } from "../points.ts";
import { type Hop, HopTable } from "./hops.ts";

export interface ZoneSite {
  readonly network: Network;
  readonly id: string;
  /** Undefined for the root, which stands for the platform itself. */
  readonly parent?: Zone;
  /** Where it was declared. */
  readonly place?: InputErrorDetails;
}

/** A part of the network with its own way of routing between its members: hosts, routers and smaller zones. */
export abstract class Zone {
  abstract readonly routing: string;
  readonly network: Network;
  readonly id: string;
  readonly place: InputErrorDetails | undefined;
  readonly depth: number;
  /** This zone as a member of its parent. */
  readonly point: Point | undefined;
  /** In the order of their declaration. A series of numbered hosts is listed by its first. */
  readonly members: Point[] = [];
  readonly hops: HopTable = new HopTable();
  readonly bypasses: HopTable = new HopTable();

  constructor({ network, id, parent, place }: ZoneSite) {
    this.network = network;
    this.id = id;
    this.place = place;
    this.depth = parent ? parent.depth + 1 : 0;
    this.point = parent && network.points.addJunction(id, parent, this);
    if (this.point !== undefined) parent?.members.push(this.point);
  }

  get label(): string {
    return this.point === undefined ? "the platform" : `zone "${this.id}"`;
  }

  /**
   * Appends the links from `source` to `destination`, which are or lie in the members `from` and `to`.
   * Gives the latency beyond that of the links.
   */
  abstract cross(from: Point, to: Point, source: Point, destination: Point, links: number[]): number;

  /** Where routes that name no gateway enter and leave: the only router, or else the only member. */
  defaultGateway(): Point | undefined {
    const { points } = this.network;
    const routers = this.members.filter((member) => points.kind(member) === "router");
    const candidates = routers.length > 0 ? routers : this.members;
    if (candidates.length !== 1) return undefined;
    const inner = points.asZone(candidates[0]);
    return inner ? inner.defaultGateway() : candidates[0];
  }

  addHop(hop: Hop): void {
    this.addOnce(this.hops, hop, "route");
  }

  addBypass(hop: Hop): void {
    this.addOnce(this.bypasses, hop, "bypass route");
  }

  /** A bypass between the ends themselves, or else between the innermost zones around them. */
  findBypass(source: Point, destination: Point): Hop | undefined {
    if (this.bypasses.all.length === 0) return undefined;
    const [froms, tos] = [this.lineage(source), this.lineage(destination)];
    for (let outer = 0; outer < Math.max(froms.length, tos.length); outer++) {
      for (let inner = 0; inner <= outer; inner++) {
        const hop = this.bypasses.get(froms[inner], tos[outer]) ?? this.bypasses.get(froms[outer], tos[inner]);
        if (hop) return hop;
      }
    }
    return undefined;
  }

  /** Goes from `source` to the start of a hop, along it, and on to `destination`. */
  follow(hop: Hop, source: Point, destination: Point, links: number[]): number {
    const before = this.leg(source, hop.exit, links);
    for (const link of hop.links) links.push(link);
    return before + this.leg(hop.entry, destination, links);
  }

  /** The way to or from a gateway, which is empty for the gateway itself. */
  protected leg(source: Point, destination: Point, links: number[]): number {
    return source === destination ? 0 : this.network.resolve(source, destination, links);
  }

  /** From a member to itself. */
  protected loop(member: Point, links: number[]): number {
    const declared = this.hops.get(member, member);
    if (declared) return this.follow(declared, member, member, links);
    links.push(DEFAULT_LOOPBACK);
    return 0;
  }

  protected missing(from: Point, to: Point, fix: string): MissingRoute {
    const { points } = this.network;
    return new MissingRoute(this, `does not connect ${points.label(from)} to ${points.label(to)}`, fix);
  }

  /** A point and the zones around it, up to a member of this zone. */
  private lineage(point: Point): Point[] {
    const parent = this.network.points.parent(point);
    return parent === this ? [point] : [point, ...this.lineage(parent.point as Point)];
  }

  private addOnce(table: HopTable, hop: Hop, what: string): void {
    if (table.get(hop.from, hop.to)) {
      const { points } = this.network;
      throw new InputError(`duplicate ${what} from ${points.label(hop.from)} to ${points.label(hop.to)}`, {
        fix: 'Remove one. A route also declares its way back, unless it has symmetrical="NO".',
      });
    }
    table.add(hop);
  }
}
