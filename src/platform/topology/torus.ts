import { type Cables, DEFAULT_LOOPBACK } from "../links.ts";
import type { ZoneSite } from "../routing/zone.ts";
import { Cluster, type ClusterSpec, product } from "./cluster.ts";

/** The shorter way round a ring of `size`; halfway round, SimGrid's choice. */
function goesUpward(from: number, to: number, size: number): boolean {
  const half = size >> 1;
  return (from < to && to <= from + half) || (from > half && (from + half) % size >= to);
}

/** Dimension-order routing. The first coordinate varies fastest, and a host owns the cables to its upper neighbours. */
export class TorusCluster extends Cluster {
  readonly routing: string = "torus";
  readonly dimensions: readonly number[];
  private readonly cables: Cables;

  constructor(site: ZoneSite, spec: ClusterSpec, dimensions: readonly number[]) {
    super(site, spec);
    this.checkHostCount(dimensions);
    this.dimensions = dimensions;
    this.cables = this.network.links.addMany(spec.names.count * dimensions.length, spec.cable, {
      nameAt: (cable) => this.cableName(cable),
    });
  }

  get shape(): string {
    return `${this.dimensions.join(" × ")} torus`;
  }

  protected connect(source: number, destination: number, links: number[]): void {
    const { dimensions, cables, hostLimiters } = this;
    let host = source;
    for (let axis = 0, stride = 1; host !== destination; stride *= dimensions[axis++]) {
      const size = dimensions[axis];
      const target = Math.floor(destination / stride) % size;
      for (let at = Math.floor(host / stride) % size; at !== target; ) {
        const upward = goesUpward(at, target, size);
        const next = (at + (upward ? 1 : size - 1)) % size;
        const neighbour = host + (next - at) * stride;
        if (hostLimiters !== undefined) links.push(hostLimiters.up(host));
        if (upward) links.push(cables.up(host * dimensions.length + axis));
        else links.push(cables.down(neighbour * dimensions.length + axis));
        host = neighbour;
        at = next;
      }
    }
    if (hostLimiters !== undefined) links.push(hostLimiters.up(destination));
    else if (source === destination) links.push(DEFAULT_LOOPBACK);
  }

  private cableName(cable: number): string {
    const { dimensions } = this;
    const [host, axis] = [Math.floor(cable / dimensions.length), cable % dimensions.length];
    const stride = product(dimensions.slice(0, axis));
    const at = Math.floor(host / stride) % dimensions[axis];
    return `${this.id}_link_from_${host}_to_${host + (((at + 1) % dimensions[axis]) - at) * stride}`;
  }
}
