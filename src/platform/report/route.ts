import { InputError } from "../../support/errors.ts";
import { formatSeconds, formatTable, plural, withPrefix } from "../../support/format.ts";
import type { Network } from "../network.ts";
import type { Point } from "../points.ts";
import { describeChanges, formatBandwidth } from "./wording.ts";

const LATENCY_DIGITS = 6;

/** The links between two hosts or routers, their summed latency and the narrowest of them. */
export function describeRoute(network: Network, sourceName: string, destinationName: string): string {
  const links: number[] = [];
  const distance = network.route(routeEnd(network, sourceName), routeEnd(network, destinationName), links);
  const latency = links.reduce((sum, link) => sum + network.link(link).latency, distance);
  const rows = links.map((link) => linkRow(network, link));
  if (distance > 0) rows.push(["(Vivaldi distance)", "", formatSeconds(distance, LATENCY_DIGITS)]);
  return [
    `${sourceName} to ${destinationName}: ${plural(links.length, "link")}`,
    formatTable(rows, "  "),
    `latency: ${formatSeconds(latency, LATENCY_DIGITS)}`,
    `bottleneck: ${describeBottleneck(network, links)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function routeEnd({ points }: Network, name: string): Point {
  const point = points.require(name, "--route");
  if (points.kind(point) !== "zone") return point;
  throw new InputError(`--route: "${name}" is a zone or cluster`, { fix: "Name a host or router in it." });
}

function linkRow(network: Network, link: number): string[] {
  const spec = network.link(link);
  const changes = describeChanges(spec);
  const figures = [formatBandwidth(spec.bandwidth), formatSeconds(spec.latency, LATENCY_DIGITS)];
  return [network.linkName(link), ...figures, spec.sharing, changes && `profiles: ${changes}`];
}

function describeBottleneck(network: Network, links: readonly number[]): string {
  if (links.length === 0) return "none";
  const narrowest = links.reduce((a, b) => (network.link(b).bandwidth < network.link(a).bandwidth ? b : a));
  const { bandwidth } = network.link(narrowest);
  return `${formatBandwidth(bandwidth)} (${withPrefix(bandwidth * 8, "b/s")}) at ${network.linkName(narrowest)}`;
}
