import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { platformFile, readyPlatforms } from "../../src/platform/load.ts";
import { root, scratch } from "../support/commands.ts";
import { cluster, hosts, links, load, route, zone } from "./support.ts";

const EXTRAS = 'limiter_link="3GBps" loopback_bw="5GBps" loopback_lat="1us"';

/** A 4 × 4 mesh, full of equally short paths, declared in a scrambled order. */
function mesh(routing) {
  const cells = [...Array(16).keys()].map((i) => (i * 7) % 16);
  const edges = cells.flatMap((i) => [...(i % 4 < 3 ? [[i, i + 1]] : []), ...(i < 12 ? [[i + 4, i]] : [])]);
  const routes = edges.map(([a, b]) => route(`h${a}`, `h${b}`, `l${a}-${b}`));
  return zone(
    "z",
    routing,
    hosts(...cells.map((i) => `h${(i * 3) % 16}`)),
    links(...edges.map(([a, b]) => `l${a}-${b}`)),
    ...routes,
  );
}

// No dragonfly with several chassis, and no parallel cables below the top: there SimGrid 3.32 strays from its rules.
const PLATFORMS = [
  cluster(`bb_bw="2GBps" bb_lat="1us" ${EXTRAS}`),
  cluster(`topology="TORUS" topo_parameters="4,2,3" ${EXTRAS}`, "0-23"),
  cluster(`topology="FAT_TREE" topo_parameters="2;4,4;1,2;1,2" ${EXTRAS}`, "0-15"),
  cluster('topology="FAT_TREE" topo_parameters="3;2,3,2;2,2,3;1,1,2"', "0-11"),
  cluster(`topology="DRAGONFLY" topo_parameters="3,2;1,2;4,3;2" ${EXTRAS}`, "0-23"),
  mesh("Floyd"),
  mesh("Dijkstra"),
];

/** Replaces each link by the order of its first use, since generated links have other names in SimGrid. */
function canonical(routes) {
  const numbers = new Map();
  const number = (link) => numbers.get(link) ?? numbers.set(link, numbers.size).get(link);
  return routes.map(([latency, ...crossed]) => [Number(latency).toPrecision(9), ...crossed.map(number)].join(" "));
}

test("routes are those of SimGrid, which also loads the ready platforms", async ({ skip }) => {
  skip(
    !existsSync("/usr/include/simgrid/s4u.hpp") || spawnSync("g++", ["--version"]).status !== 0,
    "needs g++ and libsimgrid-dev",
  );
  const oracle = path.join(scratch(), "print-routes");
  execFileSync("g++", ["-std=c++17", path.join(root, "test/platform/print-routes.cpp"), "-o", oracle, "-lsimgrid"]);
  for (const body of PLATFORMS) {
    const platform = await load(body);
    const all = [...Array(platform.hostCount).keys()];
    const pairs = all.flatMap((from) => all.map((to) => [from, to]));
    const ours = pairs.map(([from, to]) => {
      const found = [];
      platform.route(from, to, found);
      return [found.reduce((sum, link) => sum + platform.link(link).latency, 0), ...found];
    });
    const input = pairs
      .flat()
      .map((host) => `${platform.hostName(host)}\n`)
      .join("");
    const theirs = execFileSync(oracle, [platform.name], { input, encoding: "utf8" }).trim().split("\n");
    expect(canonical(ours)).toEqual(canonical(theirs.map((line) => line.split(" "))));
  }
  for (const name of readyPlatforms()) expect(spawnSync(oracle, [platformFile(name)], { input: "" }).status).toBe(0);
});
