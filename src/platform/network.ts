import { InputError } from "../support/errors.ts";
import { nearest } from "../support/suggest.ts";
import { LinkTable } from "./links.ts";
import type { HostSpec, LinkSpec, Platform, PlatformSetting } from "./platform.ts";
import { type Point, Points } from "./points.ts";
import type { Zone } from "./routing/zone.ts";

/** The one implementation of Platform. Builders fill it; summaries and drawings read its zones. */
export class Network implements Platform {
  name: string = "platform";
  readonly settings: PlatformSetting[] = [];
  readonly points: Points = new Points();
  readonly links: LinkTable = new LinkTable();
  readonly root: Zone;

  constructor(createRoot: (network: Network) => Zone) {
    this.root = createRoot(this);
  }

  get hostCount(): number {
    return this.points.hosts.count;
  }

  get linkCount(): number {
    return this.links.count;
  }

  host(host: number): HostSpec {
    return this.points.hosts.spec(host);
  }

  hostName(host: number): string {
    return this.points.hosts.name(host);
  }

  findHost(name: string): number | undefined {
    return this.points.hosts.find(name);
  }

  nearestHostName(name: string): string | undefined {
    return nearest(name, this.points.hosts.namesLike(name));
  }

  link(link: number): LinkSpec {
    return this.links.spec(link);
  }

  linkName(link: number): string {
    return this.links.name(link);
  }

  route(source: Point, destination: Point, links: number[]): number {
    try {
      return this.resolve(source, destination, links);
    } catch (error) {
      if (!(error instanceof MissingRoute)) throw error;
      const ends = `"${this.points.name(source)}" to "${this.points.name(destination)}"`;
      const place = { file: this.name, ...error.zone.place, fix: error.fix };
      throw new InputError(`no route from ${ends}: ${error.zone.label} ${error.message}`, place);
    }
  }

  /** Climbs to the zone that holds both ends, and crosses it. That zone comes back here for the legs to its gateways. */
  resolve(source: Point, destination: Point, links: number[]): number {
    let from = source;
    let to = destination;
    let fromZone = this.points.parent(from);
    let toZone = this.points.parent(to);
    while (fromZone !== toZone) {
      if (fromZone.depth >= toZone.depth) {
        from = fromZone.point as Point;
        fromZone = this.points.parent(from);
      } else {
        to = toZone.point as Point;
        toZone = this.points.parent(to);
      }
    }
    const bypass = fromZone.findBypass(source, destination);
    if (bypass !== undefined) return fromZone.follow(bypass, source, destination, links);
    return fromZone.cross(from, to, source, destination, links);
  }
}

/** Thrown by a zone that cannot be crossed; `route` adds the ends of the whole journey. */
export class MissingRoute extends Error {
  readonly zone: Zone;
  readonly fix: string;

  /** `lack` continues a sentence that starts with the zone. */
  constructor(zone: Zone, lack: string, fix: string) {
    super(lack);
    this.zone = zone;
    this.fix = fix;
  }
}
