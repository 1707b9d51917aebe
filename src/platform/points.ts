import { InputError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import { HostTable } from "./hosts.ts";
import { type NameSeries, skeleton } from "./name-series.ts";
import type { HostSpec } from "./platform.ts";
import type { Zone } from "./routing/zone.ts";

/** An end of a route: a host by its number, or below zero a router or a zone. */
export type Point = number;

/** Vivaldi's x, y and height, in milliseconds. */
export type Coordinates = readonly [number, number, number];

/** A router, or a zone as its parent sees it. */
interface Junction {
  readonly name: string;
  readonly parent: Zone;
  readonly zone?: Zone;
}

/** Hosts, routers and zones, which share one space of names. */
export class Points {
  readonly hosts: HostTable = new HostTable();
  readonly coordinates: Map<Point, Coordinates> = new Map();
  private readonly junctions: Junction[] = [];
  private readonly junctionsByName: Map<string, Point> = new Map();
  /** The names that are not of a series. */
  private readonly namesBySkeleton: Map<string, string[]> = new Map();

  addHosts(names: string | NameSeries, spec: HostSpec, zone: Zone): Point {
    if (typeof names === "string") this.claim(names);
    else this.checkFree(this.firstAmong(names));
    return this.hosts.add(names, spec, zone);
  }

  /** A router, unless `zone` is given. */
  addJunction(name: string, parent: Zone, zone?: Zone): Point {
    this.claim(name);
    const point = -this.junctions.push({ name, parent, zone });
    this.junctionsByName.set(name, point);
    return point;
  }

  find(name: string): Point | undefined {
    return this.junctionsByName.get(name) ?? this.hosts.find(name);
  }

  /** `role` says what the name was given as, such as "src". */
  require(name: string, role: string): Point {
    const point = this.find(name);
    if (point !== undefined) return point;
    throw new InputError(`${role}: unknown host, router or zone "${name}"`, {
      fix: didYouMean(name, [...this.hosts.namesLike(name), ...this.junctionsByName.keys()]),
    });
  }

  name(point: Point): string {
    return point >= 0 ? this.hosts.name(point) : this.junctions[~point].name;
  }

  kind(point: Point): "host" | "router" | "zone" {
    if (point >= 0) return "host";
    return this.asZone(point) ? "zone" : "router";
  }

  /** For messages: `host "node-3"`. */
  label(point: Point): string {
    return `${this.kind(point)} "${this.name(point)}"`;
  }

  parent(point: Point): Zone {
    return point >= 0 ? this.hosts.zone(point) : this.junctions[~point].parent;
  }

  asZone(point: Point): Zone | undefined {
    return point >= 0 ? undefined : this.junctions[~point].zone;
  }

  /** The member of `zone` that is or holds `point`. */
  memberHolding(point: Point, zone: Zone): Point | undefined {
    let member: Point | undefined = point;
    while (member !== undefined && this.parent(member) !== zone) member = this.parent(member).point;
    return member;
  }

  private firstAmong(names: NameSeries): string | undefined {
    const alike = this.namesBySkeleton.get(skeleton(names.spell(0)));
    return alike?.find((name) => names.has(name)) ?? this.hosts.series.firstAmong(names);
  }

  private claim(name: string): void {
    this.checkFree(name);
    const alike = this.namesBySkeleton.get(skeleton(name));
    if (alike) alike.push(name);
    else this.namesBySkeleton.set(skeleton(name), [name]);
  }

  private checkFree(name: string | undefined): void {
    const taken = name === undefined ? undefined : this.find(name);
    if (taken === undefined) return;
    throw new InputError(`duplicate id: ${this.parent(taken).label} already has a ${this.label(taken)}`, {
      fix: "Give each host, router, cluster and zone its own name.",
    });
  }
}
