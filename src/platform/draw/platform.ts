import { element, FONT_SIZE, INK } from "../../plot/svg.ts";
import { formatCount, plural } from "../../support/format.ts";
import { escapeMarkup } from "../../support/markup.ts";
import { blockAt } from "../blocks.ts";
import type { Network } from "../network.ts";
import type { Point } from "../points.ts";
import { describeCluster, describeNames, describeProcessor, describeTotals, describeWire } from "../report/wording.ts";
import { StarZone } from "../routing/star.ts";
import type { Zone } from "../routing/zone.ts";
import { Cluster } from "../topology/cluster.ts";
import { caption, type Figure, framed, HOST_STYLE, SWITCH_STYLE, stacked, WIRE } from "./figure.ts";
import { drawGraph } from "./layout.ts";
import { drawSchematic } from "./schematics.ts";
import { type GraphNode, zoneGraph } from "./zone-graph.ts";

/** With more clusters than this, each is a card without its inside. */
const MOST_SCHEMATICS = 6;
/** About how many hosts, routers and clusters the whole picture shows. */
const ROOM = 2000;
const ZONE_FILLS: readonly string[] = ["#ffffff", "#f5f7fa"];

/** Zones as nested boxes. The picture's size does not grow with that of the clusters. */
export function drawPlatform(network: Network): string {
  const heading = caption(network.name, [describeTotals(network.points.hosts.blocks)]);
  const content = stacked([heading, ...new Painter(network).contents(network.root, ROOM)], 14);
  const page = framed(content, 20, { fill: "#ffffff", rx: 0 });
  const [width, height] = [Math.ceil(page.width), Math.ceil(page.height)];
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { "font-family": "Helvetica, Arial, sans-serif", "font-size": FONT_SIZE, fill: INK };
  const body = element("title", {}, escapeMarkup(network.name)) + page.markup;
  return `${element("svg", { xmlns: "http://www.w3.org/2000/svg", role: "img", ...size, ...style }, body)}\n`;
}

class Painter {
  private readonly network: Network;
  private readonly showsSchematics: boolean;

  constructor(network: Network) {
    this.network = network;
    const clusters = network.points.hosts.blocks.filter((block) => block.zone instanceof Cluster);
    this.showsSchematics = clusters.length <= MOST_SCHEMATICS;
  }

  contents(zone: Zone, room: number): Figure[] {
    const { nodes, edges, omitted, showsLinks } = zoneGraph(zone, Math.max(1, Math.floor(room)));
    if (nodes.length === 0) return [];
    const innerZones = nodes.filter((node) => node.kind === "member" && this.network.points.asZone(node.point));
    const boxes = nodes.map((node) => this.node(node, zone, room / innerZones.length));
    const remarks = [
      ...(omitted > 0 ? [`${formatCount(omitted)} more hosts, routers or zones are not drawn`] : []),
      ...(!showsLinks && edges.length > 0 ? ["a line is a route; its links are not drawn"] : []),
    ];
    return [drawGraph(boxes, edges), ...(remarks.length > 0 ? [caption(undefined, remarks)] : [])];
  }

  private node(node: GraphNode, parent: Zone, room: number): Figure {
    const { points, links } = this.network;
    if (node.kind === "centre") {
      return framed(caption(parent.routing === "Vivaldi" ? "latency by distance" : "switch"), 5, SWITCH_STYLE);
    }
    if (node.kind === "link") {
      const label = caption(undefined, [links.cableName(node.link), describeWire(links.spec(node.link))]);
      return framed(label, 4, { fill: "#ffffff", stroke: WIRE, "stroke-dasharray": "3 2" });
    }
    const zone = points.asZone(node.point);
    if (zone) return zone instanceof Cluster ? this.cluster(zone) : this.zone(zone, room);
    if (node.point < 0) return framed(caption(points.name(node.point)), 5, { ...SWITCH_STYLE, rx: 13 });
    return this.hosts(node.point, parent);
  }

  private hosts(first: Point, parent: Zone): Figure {
    const block = blockAt(this.network.points.hosts.blocks, first);
    const processor = describeProcessor(block.spec);
    const details = [block.count === 1 ? processor : `${plural(block.count, "host")}, ${processor} each`];
    const spoke = parent instanceof StarZone ? parent.spokes.get(first) : undefined;
    if (spoke) details.push(`link ${describeWire(this.network.link(spoke.outward.first))}`);
    return framed(caption(describeNames(block), details), 6, HOST_STYLE);
  }

  private cluster(cluster: Cluster): Figure {
    const details = describeCluster(cluster);
    if (!this.showsSchematics) {
      const card = caption(cluster.id, [details[0], `${cluster.shape}, ${describeWire(cluster.spec.cable)}`]);
      return framed(card, 6, HOST_STYLE);
    }
    const label = caption(`cluster ${cluster.id}`, details);
    return framed(stacked([label, drawSchematic(cluster)], 14), 14, { ...HOST_STYLE, fill: "#f8fbff" });
  }

  private zone(zone: Zone, room: number): Figure {
    const content = stacked([caption(`zone ${zone.id}`, [`${zone.routing} routing`]), ...this.contents(zone, room)]);
    return framed(content, 12, { fill: ZONE_FILLS[zone.depth % 2], stroke: WIRE });
  }
}
