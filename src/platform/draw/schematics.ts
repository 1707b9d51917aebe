import { element, INK } from "../../plot/svg.ts";
import { formatCount, plural } from "../../support/format.ts";
import { type Cluster, product } from "../topology/cluster.ts";
import { DragonflyCluster, type DragonflyShape } from "../topology/dragonfly.ts";
import { FatTreeCluster, parentSwitch, type Tier } from "../topology/fat-tree.ts";
import { TorusCluster } from "../topology/torus.ts";
import {
  caption,
  type Figure,
  HOST_STYLE,
  line,
  note,
  type Position,
  placed,
  SWITCH_STYLE,
  square,
  stacked,
  upTo,
  WIRE,
} from "./figure.ts";

const NODE = 11;
const MOST_IN_STAR = 12;
const MOST_IN_RING = 10;
const MOST_IN_TREE_ROW = 36;
const MOST_GROUPS = 12;
const [BLUE, GREEN] = ["#2563eb", "#15803d"];

/** The inside of a cluster. A large one is drawn as a small one of the same form, with its true counts in words. */
export function drawSchematic(cluster: Cluster): Figure {
  if (cluster instanceof TorusCluster) return torus(cluster.dimensions);
  if (cluster instanceof FatTreeCluster) return fatTree(cluster.tiers, cluster.spec.names.count);
  if (cluster instanceof DragonflyCluster) return dragonfly(cluster.dimensions);
  return star(cluster.spec.names.count);
}

/** "4 of 32", or "4" if that is all. */
function share(drawn: number, all: number): string {
  return drawn < all ? `${drawn} of ${formatCount(all)}` : String(all);
}

function star(hosts: number): Figure {
  const shown = Math.min(hosts, MOST_IN_STAR);
  const width = Math.max(shown * 18, 54);
  const parts = upTo(shown).map((i) => {
    const at = { x: ((i + 0.5) * width) / shown, y: 44 };
    if (shown < hosts && i === shown - 2) return note("…", at, "middle");
    return line(at, { x: at.x, y: 16 }) + square(at, NODE, HOST_STYLE);
  });
  const hub =
    element("rect", { width, height: 18, rx: 3, ...SWITCH_STYLE }) + note("switch", { x: width / 2, y: 9 }, "middle");
  return { width, height: 50, markup: parts.join("") + hub };
}

function torus([across, down = 1, ...others]: readonly number[]): Figure {
  const [columns, rows] = [Math.min(across, MOST_IN_RING), Math.min(down, MOST_IN_RING)];
  const step = 34;
  const at = (column: number, row: number): Position => ({ x: 14 + column * step, y: 14 + row * step });
  const ring = (from: Position, to: Position): string => {
    const style = { fill: "none", stroke: WIRE, rx: 6 };
    const isRow = from.y === to.y;
    const [x, y] = isRow ? [from.x - 13, from.y] : [from.x, from.y - 13];
    return element("rect", { x, y, width: isRow ? to.x - x + 13 : 11, height: isRow ? 11 : to.y - y + 13, ...style });
  };
  const parts = [
    ...upTo(columns > 1 ? rows : 0).map((row) => ring(at(0, row), at(columns - 1, row))),
    ...upTo(rows > 1 ? columns : 0).map((column) => ring(at(column, 0), at(column, rows - 1))),
    ...upTo(rows * columns).map((i) => square(at(i % columns, Math.floor(i / columns)), NODE, HOST_STYLE)),
  ];
  const remarks = [`columns: ${share(columns, across)}, rows: ${share(rows, down)}`];
  if (product(others) > 1) remarks.push(`one of ${formatCount(product(others))} planes, joined in rings likewise`);
  return stacked(
    [{ width: columns * step, height: rows * step, markup: parts.join("") }, caption(undefined, remarks)],
    4,
  );
}

/** Lowers the largest fan-outs until every row fits. */
function shrunk(tiers: readonly Tier[]): { children: number; parents: number }[] {
  const levels = tiers.map(({ children, parents }) => ({ children, parents }));
  const widestRow = (): number => product(levels.map(({ children, parents }) => Math.max(children, parents)));
  for (let cap = MOST_IN_TREE_ROW; widestRow() > MOST_IN_TREE_ROW; cap--) {
    for (const level of levels) {
      if (widestRow() <= MOST_IN_TREE_ROW) break;
      level.parents = Math.min(level.parents, level.parents < level.children ? Math.max(1, cap - 1) : cap);
      level.children = Math.min(level.children, cap);
    }
  }
  return levels;
}

function fatTree(tiers: readonly Tier[], hosts: number): Figure {
  const levels = shrunk(tiers);
  const counts = [product(levels.map((level) => level.children))];
  for (const [i, { children, parents }] of levels.entries()) counts.push((counts[i] / children) * parents);
  const [width, step] = [Math.max(...counts) * 17, 70];
  const at = (row: number, i: number): Position => ({
    x: ((i + 0.5) * width) / counts[row],
    y: 8 + (levels.length - row) * step,
  });
  const wires = levels.flatMap((level, row) => {
    const shape = { ...level, lowerWidth: product(levels.slice(0, row).map((each) => each.parents)) };
    return upTo(counts[row]).flatMap((lower) =>
      upTo(level.parents).map((parent) => line(at(row, lower), at(row + 1, parentSwitch(shape, lower, parent)))),
    );
  });
  const nodes = counts.flatMap((count, row) =>
    upTo(count).map((i) => square(at(row, i), NODE, row ? SWITCH_STYLE : HOST_STYLE)),
  );
  const labels = tiers.flatMap(({ switches, children, parents, cables }, row) => [
    note(`switches: ${share(counts[row + 1], switches)}`, { x: width + 12, y: at(row + 1, 0).y }),
    note(`${children} down, ${parents} up, ${plural(cables, "cable")} each`, {
      x: width + 24,
      y: at(row, 0).y - step / 2,
    }),
  ]);
  labels.push(note(`hosts: ${share(counts[0], hosts)}`, { x: width + 12, y: at(0, 0).y }));
  return { width: width + 220, height: levels.length * step + 16, markup: [...wires, ...nodes, ...labels].join("") };
}

function pairsOf(count: number): [number, number][] {
  return upTo(count).flatMap((high) => upTo(high).map((low): [number, number] => [low, high]));
}

function dragonfly(shape: DragonflyShape): Figure {
  const groups = Math.min(shape.groups, MOST_GROUPS);
  const at = (i: number): Position => {
    const angle = (2 * Math.PI * i) / groups;
    return { x: 115 + 100 * Math.sin(angle), y: 115 - 100 * Math.cos(angle) };
  };
  const parts = [
    ...pairsOf(groups).map(([a, b]) => line(at(a), at(b), { stroke: BLUE })),
    ...upTo(groups).map((i) => square(at(i), 26, SWITCH_STYLE) + note(String(i), at(i), "middle")),
  ];
  const remarks = [
    `groups: ${share(groups, shape.groups)}`,
    `blue: ${plural(shape.groupLinks, "link")} between groups`,
  ];
  const overview = stacked([{ width: 230, height: 230, markup: parts.join("") }, caption(undefined, remarks)]);
  const group = dragonflyGroup(shape);
  const markup = overview.markup + placed(group, 270, 0);
  return { width: 270 + group.width, height: Math.max(overview.height, group.height), markup };
}

function dragonflyGroup(shape: DragonflyShape): Figure {
  const [rows, columns] = [Math.min(shape.chassis, 4), Math.min(shape.routers, 6)];
  const at = (row: number, column: number): Position => ({ x: 26 + column * 56, y: 30 + row * 56 });
  const arc = (a: Position, b: Position, stroke: string): string => {
    const bend = { x: (a.x + b.x) / 2 - (b.y - a.y) / 4, y: (a.y + b.y) / 2 - (b.x - a.x) / 5 };
    return element("path", {
      d: `M${a.x} ${a.y}Q${bend.x} ${bend.y} ${b.x} ${b.y}`,
      fill: "none",
      stroke,
      opacity: 0.6,
    });
  };
  const parts = [
    ...upTo(rows).flatMap((row) => pairsOf(columns).map(([a, b]) => arc(at(row, a), at(row, b), GREEN))),
    ...upTo(columns).flatMap((column) => pairsOf(rows).map(([a, b]) => arc(at(a, column), at(b, column), INK))),
    ...upTo(rows * columns).map((i) => square(at(i % rows, Math.floor(i / rows)), NODE + 3, SWITCH_STYLE)),
  ];
  const remarks = [
    `one group; chassis (rows): ${share(rows, shape.chassis)}, routers in each: ${share(columns, shape.routers)}`,
    `green: ${plural(shape.routerLinks, "link")} between the routers of a chassis`,
    `black: ${plural(shape.chassisLinks, "link")} between chassis`,
    `${plural(shape.hosts, "host")} on each router`,
  ];
  return stacked([
    { width: columns * 56, height: rows * 56 - 10, markup: parts.join("") },
    caption(undefined, remarks),
  ]);
}
