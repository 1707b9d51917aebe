import { readFileSync } from "node:fs";
import path from "node:path";
import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { drawPlatform } from "../../src/platform/draw/platform.ts";
import { platform } from "../../src/platform/index.ts";
import { loadPlatform, readyPlatforms } from "../../src/platform/load.ts";
import { findMissingRoute } from "../../src/platform/report/reachability.ts";
import { root, scratch, smpi } from "../support/commands.ts";
import { cluster, document, hosts, load, zone } from "./support.ts";

const run = (files, ...args) => smpi(["platform", ...args], { cwd: scratch(files) });

test("the summary gives totals, and warns of hosts that cannot reach each other", () => {
  const { code, lines, stderr } = run(
    { "p.xml": document(zone("z", "Full", hosts("front"), cluster('core="2"'))) },
    "p.xml",
  );
  expect([code, lines[0]]).toEqual([0, "p.xml: 5 hosts, 9 cores, 9 Gflop/s, 8 links"]);
  expect(stderr).toContain('warning: p.xml:3: no route from "front" to "n0"');
});

test("--route lists links, latency and bottleneck", () => {
  const { lines } = run({}, "--route", "east-0", "west-5", "two-site-grid");
  expect(lines.slice(1, 4).map((line) => line.trim().split(" ")[0])).toEqual([
    "east_link_0_UP",
    "wide-area_UP",
    "west_link_5_DOWN",
  ]);
  expect(lines.slice(4)).toEqual(["latency: 5.015 ms", "bottleneck: 125 MB/s (1 Gb/s) at west_link_5_DOWN"]);
});

test("bad input exits with 2 and no stack trace", () => {
  const { code, stderr } = run({}, "torus", "--route", "node-1", "node-512");
  expect([code, stderr]).toEqual([
    2,
    'smpi platform: --route: unknown host, router or zone "node-512"\nDid you mean "node-511"?\n',
  ]);
});

test("a misspelt setting is found without a run", () => {
  const { code, stderr } = run(
    { "p.xml": document(`<config><prop id="network/modle" value="CM02"/></config>${cluster()}`) },
    "p.xml",
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(/p\.xml:3: .*network\/model/s)]);
});

test("the manual's TypeScript platform loads and is drawn, and a fault in it is shown at its line", () => {
  const source = /```ts\n(.*?)```/s.exec(readFileSync(path.join(root, "docs/platforms.md"), "utf8"))[1];
  const cwd = scratch({ "grid.ts": source, "bad.ts": source.replace("cores:", "core:") });
  const { stdout } = smpi(["platform", "grid.ts", "--route", "front", "big-3", "--svg", "out.svg"], { cwd });
  expect(stdout).toContain("at uplink_UP");
  expect(readFileSync(path.join(cwd, "out.svg"), "utf8")).toContain("cluster big");
  expect(smpi(["platform", "bad.ts"], { cwd }).stderr).toMatch(
    /bad\.ts:4: unknown option "core"\nDid you mean "cores"/,
  );
});

test.each(readyPlatforms())("%s loads by name, is connected and can be drawn", async (name) => {
  const ready = await loadPlatform(name, (notice) => expect.unreachable(notice));
  expect(findMissingRoute(ready)).toBeUndefined();
  expect(XMLValidator.validate(drawPlatform(ready))).toBe(true);
});

test.each([
  "",
  'topology="TORUS" topo_parameters="100,100,100"',
  'topology="FAT_TREE" topo_parameters="3;100,100,100;1,50,50;1,1,1"',
  'topology="DRAGONFLY" topo_parameters="100,1;10,1;100,1;10"',
])("the drawing of a million hosts stays small: %s", async (topology) => {
  const svg = drawPlatform(await load(cluster(topology, "0-999999")));
  expect(svg).toContain("1,000,000 hosts");
  expect(svg.length).toBeLessThan(40_000);
});

test("a crowded zone is drawn in part, and names stay text", () => {
  const ring = platform({ routing: "Floyd" });
  for (let i = 0; i < 500; i++) ring.host({ id: `<b>${i}`, speed: 1 });
  for (let i = 1; i < 500; i++)
    ring.route({ from: `<b>${i - 1}`, to: `<b>${i}`, links: [ring.link({ id: `l${i}`, bandwidth: 1 })] });
  const svg = drawPlatform(ring.build("a & b"));
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).toContain("452 more hosts");
  expect(svg).not.toMatch(/<b>|NaN/);
});

test("the drawing never replaces the platform", () => {
  const { code, stderr } = run({ "p.xml": document(cluster()) }, "p.xml", "--svg", "./p.xml");
  expect([code, stderr]).toEqual([2, expect.stringContaining("would overwrite the platform")]);
});
