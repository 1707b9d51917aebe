import { formatCount, formatTable, plural } from "../../support/format.ts";
import { blockAt } from "../blocks.ts";
import type { Network } from "../network.ts";
import type { Point } from "../points.ts";
import type { Zone } from "../routing/zone.ts";
import { Cluster } from "../topology/cluster.ts";
import { describeChanges, describeCluster, describeNames, describeProcessor, describeTotals } from "./wording.ts";

const MOST_HOST_ROWS = 12;
const MOST_INNER_ZONES = 40;

/** The totals, the settings and the tree of zones. */
export function summarise(network: Network): string {
  // The default loopback is not the user's.
  const links = plural(network.linkCount - 1, "link");
  return [
    `${network.name}: ${describeTotals(network.points.hosts.blocks)}, ${links}`,
    ...network.settings.map(({ name, value }) => `  setting ${name}:${value}`),
    ...indented(contents(network.root)),
  ].join("\n");
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function outline(zone: Zone): string[] {
  if (zone instanceof Cluster) {
    const [hosts, names, shape, ...links] = describeCluster(zone);
    return [
      `cluster ${zone.id}: ${shape}`,
      ...indented([`${hosts}: ${names}`, ...links, `router ${zone.spec.routerName}`]),
    ];
  }
  const routers = zone.members.filter((member) => zone.network.points.kind(member) === "router").length;
  const counts: [number, string][] = [
    [routers, "router"],
    [zone.hops.all.length, "one-way route"],
    [zone.bypasses.all.length, "bypass route"],
  ];
  const facts = counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  return [`zone ${zone.id}: ${[`${zone.routing} routing`, ...facts].join(", ")}`, ...indented(contents(zone))];
}

function contents({ network, members }: Zone): string[] {
  const hosts = members.filter((member) => member >= 0);
  const zones = members.flatMap((member) => network.points.asZone(member) ?? []);
  const rows = hosts.slice(0, MOST_HOST_ROWS).map((host) => hostRow(network, host));
  const unlisted = hosts.slice(MOST_HOST_ROWS).map((host) => blockAt(network.points.hosts.blocks, host));
  return [
    ...(rows.length > 0 ? formatTable(rows).split("\n") : []),
    ...(unlisted.length > 0 ? [`and ${describeTotals(unlisted)}`] : []),
    ...zones.slice(0, MOST_INNER_ZONES).flatMap(outline),
    ...(zones.length > MOST_INNER_ZONES ? [`and ${formatCount(zones.length - MOST_INNER_ZONES)} more zones`] : []),
  ];
}

function hostRow(network: Network, host: Point): string[] {
  const block = blockAt(network.points.hosts.blocks, host);
  const changes = describeChanges(network.host(host));
  const what = block.count === 1 ? "host" : plural(block.count, "host");
  return [`${what} ${describeNames(block)}`, describeProcessor(block.spec), changes && `profiles: ${changes}`];
}
