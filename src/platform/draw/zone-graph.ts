import type { Point } from "../points.ts";
import { StarZone } from "../routing/star.ts";
import type { Zone } from "../routing/zone.ts";
import type { Pair } from "./layout.ts";

export type GraphNode =
  | { readonly kind: "member"; readonly point: Point }
  | { readonly kind: "link"; readonly link: number }
  | { readonly kind: "centre" };

/** What is drawn of a zone. */
export interface ZoneGraph {
  readonly nodes: GraphNode[];
  readonly edges: Pair[];
  /** Members left out for want of room. */
  readonly omitted: number;
  readonly showsLinks: boolean;
}

const MOST_NODES = 100;
const MOST_SPOKES = 16;
const MOST_MEMBERS = 48;

/** Members and links as nodes, joined as the routes run. A crowded zone loses its links, and then some members. */
export function zoneGraph(zone: Zone, room: number): ZoneGraph {
  if (zone instanceof StarZone) return starGraph(zone, Math.min(room, MOST_SPOKES));
  if (zone.members.length <= Math.min(room, MOST_MEMBERS)) {
    const detailed = routeGraph(zone, zone.members, true);
    if (detailed.nodes.length <= MOST_NODES) return detailed;
  }
  return routeGraph(zone, nearestMembers(zone, Math.min(room, MOST_MEMBERS)), false);
}

function starGraph(zone: StarZone, most: number): ZoneGraph {
  const members = zone.members.slice(0, most).map((point): GraphNode => ({ kind: "member", point }));
  const centre: GraphNode = zone.backbone === undefined ? { kind: "centre" } : { kind: "link", link: zone.backbone };
  const omitted = zone.members.length - members.length;
  if (members.length < 2 && centre.kind === "centre") return { nodes: members, edges: [], omitted, showsLinks: true };
  return { nodes: [centre, ...members], edges: members.map((_, i) => [0, i + 1]), omitted, showsLinks: true };
}

/** A connected sample: breadth first from the first member. */
function nearestMembers(zone: Zone, most: number): Point[] {
  const chosen = new Set(zone.members.slice(0, 1));
  for (const member of chosen) {
    for (const { from, to } of zone.hops.all) if (from === member && chosen.size < most) chosen.add(to);
  }
  for (const member of zone.members) if (chosen.size < most) chosen.add(member);
  return [...chosen];
}

function routeGraph(zone: Zone, members: readonly Point[], showsLinks: boolean): ZoneGraph {
  const nodes = members.map((point): GraphNode => ({ kind: "member", point }));
  const memberNodes = new Map(members.map((point, node) => [point, node]));
  const linkNodes = new Map<string, number>();
  const linkNode = (link: number): number => {
    const name = zone.network.links.cableName(link);
    if (!linkNodes.has(name)) linkNodes.set(name, nodes.push({ kind: "link", link }) - 1);
    return linkNodes.get(name) as number;
  };
  const edges = new Map<string, Pair>();
  for (const { from, to, links } of [...zone.hops.all, ...zone.bypasses.all]) {
    const [start, end] = [memberNodes.get(from), memberNodes.get(to)];
    if (start === undefined || end === undefined || start === end) continue;
    const chain = [start, ...(showsLinks ? links.map(linkNode) : []), end];
    for (const [i, node] of chain.slice(1).entries()) {
      const pair: Pair = [Math.min(chain[i], node), Math.max(chain[i], node)];
      if (chain[i] !== node) edges.set(pair.join(), pair);
    }
  }
  return { nodes, edges: [...edges.values()], omitted: zone.members.length - members.length, showsLinks };
}
