import { InputError, type InputErrorDetails } from "../../support/errors.ts";
import { MAX_NESTING } from "../limits.ts";
import type * as Options from "../options.ts";
import type { Point } from "../points.ts";
import { ROUTINGS, ZONE_CLASSES } from "../routing/index.ts";
import { StarZone } from "../routing/star.ts";
import type { Zone, ZoneSite } from "../routing/zone.ts";
import { readBandwidth, readChoice, readName } from "../values.ts";
import { CLUSTER_OPTIONS, createCluster } from "./clusters.ts";
import { addBypass, addRoute, idOf, resolveLink } from "./routes.ts";
import {
  CABINET_OPTIONS,
  checkedCoordinates,
  checkOptions,
  hostNames,
  hostSpec,
  linkSpec,
  PROCESSOR_OPTIONS,
  wireSpec,
} from "./specs.ts";

const HOST_OPTIONS: readonly string[] = ["id", "coordinates", ...PROCESSOR_OPTIONS];

/** Checks each declaration and adds it to the network at once, so that an error is thrown at its own line. */
export class Builder implements Options.ZoneBuilder {
  readonly target: Zone;

  constructor(target: Zone) {
    this.target = target;
  }

  get id(): string {
    return this.target.id;
  }

  host(options: Options.HostOptions): { id: string } {
    checkOptions(options, HOST_OPTIONS);
    this.addHost(options);
    return { id: options.id };
  }

  router(options: Options.RouterOptions): { id: string } {
    checkOptions(options, ["id", "coordinates"]);
    this.addMember(this.target.network.points.addJunction(readName(options.id, "id"), this.target), options);
    return { id: options.id };
  }

  link(options: Options.LinkOptions): Options.Link {
    const spec = linkSpec(options);
    const id = readName(options.id, "id");
    this.target.network.links.addOne(id, spec);
    return { id, up: { id, direction: "UP" }, down: { id, direction: "DOWN" } };
  }

  cluster(options: Options.ClusterOptions, place?: InputErrorDetails): { id: string; router: string } {
    checkOptions(options, CLUSTER_OPTIONS);
    const { id, spec } = createCluster(this.site(options.id, place), options);
    return { id, router: spec.routerName };
  }

  zone(options: Options.ZoneOptions, place?: InputErrorDetails): Builder {
    checkOptions(options, ["id", "routing"]);
    const routing = readChoice(options.routing ?? "Full", ROUTINGS, "routing");
    return new Builder(new ZONE_CLASSES[routing](this.site(options.id, place)));
  }

  route(options: Options.RouteOptions): void {
    addRoute(this.target, options);
  }

  bypass(options: Options.RouteOptions): void {
    addBypass(this.target, options);
  }

  backbone(options: Options.LinkOptions): Options.Link {
    const star = this.star("a backbone", "Cluster");
    const link = this.link(options);
    star.setBackbone(resolveLink(star.network.links, link)[0]);
    return link;
  }

  hostLink(options: Options.HostLinkOptions): void {
    checkOptions(options, ["host", "up", "down"]);
    const star = this.star("a host link", "Cluster");
    const { points, links } = star.network;
    const member = points.require(idOf(options.host, "host"), "host");
    if (points.parent(member) !== star) {
      throw new InputError(`${points.label(member)} is not in ${star.label}`, { fix: "Declare this beside it." });
    }
    star.addLinkPair(member, resolveLink(links, options.up)[0], resolveLink(links, options.down)[0]);
  }

  cabinet(options: Options.CabinetOptions): void {
    checkOptions(options, CABINET_OPTIONS);
    const star = this.star("a cabinet", "Cluster");
    const { points, links } = star.network;
    const names = hostNames(options);
    const first = points.addHosts(names, hostSpec(options), star);
    const linkNames = names.withAffixes(`link_${names.prefix}`, names.suffix);
    const cables = links.addMany(names.count, wireSpec(options, "SPLITDUPLEX"), linkNames);
    star.members.push(first);
    star.addSpoke(first, { outward: cables, inward: cables });
  }

  peer(options: Options.PeerOptions): { id: string } {
    checkOptions(options, [...HOST_OPTIONS, "bandwidthIn", "bandwidthOut"]);
    const star = this.star("a peer", "Vivaldi");
    const addLink = (direction: string, bandwidth: number): number =>
      star.network.links.addOne(`link_${options.id}_${direction}`, { bandwidth, latency: 0, sharing: "SHARED" }).first;
    const host = this.addHost(options);
    const up = addLink("UP", readBandwidth(options.bandwidthOut, "bandwidthOut"));
    star.addLinkPair(host, up, addLink("DOWN", readBandwidth(options.bandwidthIn, "bandwidthIn")));
    return { id: options.id };
  }

  private addHost(options: Options.HostOptions): Point {
    const host = this.target.network.points.addHosts(readName(options.id, "id"), hostSpec(options), this.target);
    this.addMember(host, options);
    return host;
  }

  private addMember(member: Point, { coordinates }: Options.RouterOptions): void {
    this.target.members.push(member);
    if (coordinates) this.target.network.points.coordinates.set(member, checkedCoordinates(coordinates));
  }

  private site(id: string, place: InputErrorDetails | undefined): ZoneSite {
    if (this.target.depth >= MAX_NESTING) {
      throw new InputError(`zones are nested deeper than the limit of ${MAX_NESTING}`, { fix: "Flatten them." });
    }
    return { network: this.target.network, id: readName(id, "id"), parent: this.target, place };
  }

  private star(what: string, routing: Options.Routing): StarZone {
    if (this.target instanceof StarZone) return this.target;
    throw new InputError(`${what} has no place in ${this.target.label}, whose routing is ${this.target.routing}`, {
      fix: `Put it in a zone with routing="${routing}".`,
    });
  }
}
