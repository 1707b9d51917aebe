import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { platform } from "../../src/platform/index.ts";
import { cluster, load, way } from "./support.ts";

const SEEDED = { seed: 3, numRuns: 40 };
const size = (max) => fc.integer({ min: 1, max });
const product = (numbers) => numbers.reduce((a, b) => a * b, 1);
const upTo = (count) => [...Array(count).keys()];

function build(topology, hosts) {
  const builder = platform();
  builder.cluster({ id: "c", hosts, speed: 1, bandwidth: 1, topology });
  return builder.build("test");
}

/** The two ends of every link, read from its name. A dragonfly's hosts hang on their router. */
function endsOfLinks(network, hostsEach) {
  return upTo(network.linkCount).map((link) => {
    const name = network.linkName(link);
    const local = /^c_link_(\d+)_/.exec(name);
    const ends = local
      ? [local[1], `router${Math.floor(local[1] / hostsEach)}`]
      : /from_([^_]+)_to_([^_]+)/.exec(name)?.slice(1);
    return name.endsWith("_DOWN") ? ends.toReversed() : ends;
  });
}

function hopCounts(ends, source) {
  const next = new Map();
  for (const [from, to] of ends.filter(Boolean)) next.set(from, [...(next.get(from) ?? []), to]);
  const counts = new Map([[source, 0]]);
  for (const [node, count] of counts)
    for (const to of next.get(node) ?? []) if (!counts.has(to)) counts.set(to, count + 1);
  return counts;
}

/** Every route must be a walk from its source to its destination, as short as breadth-first search finds. */
function checkRoutes(network, { hostsEach, sample, isShortEnough = (route, fewest) => route.length === fewest }) {
  const ends = endsOfLinks(network, hostsEach);
  const source = sample % network.hostCount;
  const fewest = hopCounts(ends, String(source));
  for (const destination of upTo(network.hostCount).filter((host) => host !== source)) {
    const route = [];
    network.route(source, destination, route);
    expect([String(source), ...route.map((link) => ends[link][1])]).toEqual([
      ...route.map((link) => ends[link][0]),
      String(destination),
    ]);
    expect(isShortEnough(route, fewest.get(String(destination)))).toBe(true);
  }
}

describe("routes are connected and minimal", () => {
  test("in a torus", () => {
    const property = fc.property(fc.array(size(6), { minLength: 1, maxLength: 3 }), fc.nat(), (dimensions, sample) =>
      checkRoutes(build({ kind: "torus", dimensions }, product(dimensions)), { sample }),
    );
    fc.assert(property, SEEDED);
  });

  test("in a fat tree", () => {
    const level = fc.record({ children: size(4), parents: size(3), cables: size(3) });
    const property = fc.property(fc.array(level, { minLength: 1, maxLength: 3 }), fc.nat(), (levels, sample) =>
      checkRoutes(build({ kind: "fat-tree", levels }, product(levels.map((each) => each.children))), { sample }),
    );
    fc.assert(property, SEEDED);
  });

  test("in a dragonfly", () => {
    const shapes = fc.record({ groups: size(5), chassis: size(3), routers: size(5), hosts: size(2) });
    const property = fc.property(shapes, fc.nat(), (shape, sample) => {
      const network = build({ kind: "dragonfly", ...shape }, product(Object.values(shape)));
      const blue = (route) => route.filter((link) => network.linkName(link).includes("blue")).length;
      // With more groups than routers in a chassis, a detour over a third group can be shorter; minimal routing takes none.
      const isShortEnough = (route, fewest) =>
        blue(route) <= 1 &&
        (route.length === fewest || (shape.groups > shape.routers && blue(route) === 1 && route.length <= 7));
      checkRoutes(network, { hostsEach: shape.hosts, sample, isShortEnough });
    });
    fc.assert(property, SEEDED);
  });
});

test("a flat cluster crosses limiters, links and the backbone, each once", async () => {
  const split = await load(cluster('bb_bw="2GBps" limiter_link="3GBps"'));
  expect(way(split, "n0", "n2")).toBe("c_link_0_limiter c_link_0_UP c_backbone c_link_2_DOWN c_link_2_limiter");
  expect(way(split, "n1", "n1")).toBe("c_link_1_limiter c_link_1_UP c_backbone c_link_1_DOWN");
  expect(way(await load(cluster('sharing_policy="SHARED"')), "n1", "n1")).toBe("c_link_1");
  expect(way(await load(cluster('loopback_bw="5GBps"')), "n1", "n1")).toBe("c_link_1_loopback");
});

test("a fat tree picks the downward cable by the source on every level", async () => {
  const tree = await load(cluster('topology="FAT_TREE" topo_parameters="2;2,2;1,1;2,2"'));
  expect(way(tree, "n1", "n2").match(/cable_\d_\w+/g)).toEqual([
    "cable_0_UP",
    "cable_0_UP",
    "cable_1_DOWN",
    "cable_1_DOWN",
  ]);
});

test("a cluster of a hundred million hosts is named and routed without a list of them", async () => {
  const huge = await load(cluster('topology="TORUS" topo_parameters="1000,1000,100"', "5-100000004"));
  expect([huge.hostCount, huge.findHost("n100000004"), huge.hostName(7)]).toEqual([1e8, 1e8 - 1, "n12"]);
  expect(["n4", "n007", "n", "n5 "].map((name) => huge.findHost(name))).toEqual(Array(4).fill(undefined));
  expect(way(huge, "n5", "n100000004").split(" ")).toHaveLength(3);
});
