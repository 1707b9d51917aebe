import { formatSeconds, plural, withPrefix } from "../../support/format.ts";
import type { HostBlock } from "../hosts.ts";
import type { CableSpec } from "../links.ts";
import type { HostSpec } from "../platform.ts";
import type { Cluster } from "../topology/cluster.ts";
import { FlatCluster } from "../topology/flat.ts";

export function formatBandwidth(bytesPerSecond: number): string {
  return withPrefix(bytesPerSecond, "B/s");
}

export function formatSpeed(flopsPerSecond: number): string {
  return withPrefix(flopsPerSecond, "flop/s");
}

export function describeWire({ bandwidth, latency }: CableSpec): string {
  return `${formatBandwidth(bandwidth)}, ${formatSeconds(latency)}`;
}

export function describeProcessor({ cores, speed }: HostSpec): string {
  return cores === 1 ? formatSpeed(speed) : `${cores} cores of ${formatSpeed(speed)}`;
}

/** "speed, state": what profiles change. */
export function describeChanges(spec: HostSpec | CableSpec): string {
  return Object.entries(spec)
    .filter(([key, value]) => key.endsWith("Profile") && value !== undefined)
    .map(([key]) => key.replace("Profile", ""))
    .join(", ");
}

export function describeNames({ names, count }: Pick<HostBlock, "names" | "count">): string {
  if (typeof names === "string") return names;
  return count === 1 ? names.nameAt(0) : `${names.nameAt(0)} … ${names.nameAt(count - 1)}`;
}

/** A line each for a cluster's hosts, names, shape and kinds of link. */
export function describeCluster(cluster: Cluster): string[] {
  const { names, host, cable, loopback, limiter } = cluster.spec;
  const backbone = cluster instanceof FlatCluster ? cluster.backbone : undefined;
  const backboneSpec = backbone === undefined ? undefined : cluster.network.link(backbone);
  return [
    `${plural(names.count, "host")}, ${describeProcessor(host)} each`,
    describeNames({ names, count: names.count }),
    cluster.shape,
    `links ${describeWire(cable)}, ${cable.sharing}`,
    backboneSpec && `backbone ${describeWire(backboneSpec)}, ${backboneSpec.sharing}`,
    loopback && `loopback ${describeWire(loopback)}`,
    limiter && `limiters ${formatBandwidth(limiter.bandwidth)}`,
  ].filter((line) => line !== undefined);
}

export function describeTotals(blocks: readonly HostBlock[]): string {
  const total = (amount: (spec: HostSpec) => number): number =>
    blocks.reduce((sum, { count, spec }) => sum + count * amount(spec), 0);
  const hosts = total(() => 1);
  const cores = total((spec) => spec.cores);
  const speed = total((spec) => spec.cores * spec.speed);
  return `${plural(hosts, "host")}, ${plural(cores, "core")}, ${formatSpeed(speed)}`;
}
