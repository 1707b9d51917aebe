import type { CableSpec, Cables } from "../links.ts";
import type { ZoneSite } from "../routing/zone.ts";
import { Cluster, type ClusterSpec, ROUTER } from "./cluster.ts";

/** Every host has a cable to one switch, whose capacity is the backbone. The router sits behind the backbone. */
export class FlatCluster extends Cluster {
  readonly routing: string = "flat";
  readonly backbone: number | undefined;
  private readonly cables: Cables;

  constructor(site: ZoneSite, spec: ClusterSpec, backbone?: CableSpec) {
    super(site, spec);
    const { links } = this.network;
    this.cables = links.addMany(spec.names.count, spec.cable, this.namesByHost(""));
    this.backbone = backbone && links.addOne(`${this.id}_backbone`, backbone).first;
  }

  get shape(): string {
    return "flat";
  }

  /** A link that would appear twice, from a host to itself, counts once. */
  protected connect(source: number, destination: number, links: number[]): void {
    const { cables, hostLimiters, backbone } = this;
    if (source !== ROUTER) {
      if (hostLimiters !== undefined) links.push(hostLimiters.up(source));
      links.push(cables.up(source));
    }
    if (backbone !== undefined) links.push(backbone);
    if (destination !== ROUTER) {
      if (source !== destination || cables.linksEach === 2) links.push(cables.down(destination));
      if (source !== destination && hostLimiters !== undefined) links.push(hostLimiters.up(destination));
    }
  }

  protected override connectRouter(source: number, destination: number, links: number[]): void {
    if (source !== destination) this.connect(source, destination, links);
  }
}
