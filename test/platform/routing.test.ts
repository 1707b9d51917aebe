import fc from "fast-check";
import { expect, test } from "vitest";
import { platform } from "../../src/platform/index.ts";
import { cluster, document, hosts, links, load, loadFile, route, uses, way, zone } from "./support.ts";

const zoneRoute = (tag, [src, gwSrc], [dst, gwDst], ...ids) =>
  `<${tag} src="${src}" dst="${dst}" gw_src="${gwSrc}" gw_dst="${gwDst}">${uses(...ids)}</${tag}>`;

test("the way back reverses the links and their directions, unless the route is one-way", async () => {
  const split = '<link id="s" bandwidth="1GBps" sharing_policy="SPLITDUPLEX"/>';
  const routes = `<route src="a" dst="b"><link_ctn id="s" direction="UP"/>${uses("l")}</route>
    <route src="a" dst="c" symmetrical="NO">${uses("s_DOWN")}</route>`;
  const full = await load(zone("z", "Full", hosts("a", "b", "c"), split, links("l"), routes));
  expect([way(full, "a", "b"), way(full, "b", "a"), way(full, "a", "c")]).toEqual(["s_UP l", "l s_DOWN", "s_DOWN"]);
  expect(() => way(full, "c", "a")).toThrow(/p\.xml:3: no route from "c" to "a": zone "z".*\nOnly the other way/);
});

test("a host reaches itself by its own route, or else by the default loopback", async () => {
  const floyd = await load(zone("z", "Floyd", hosts("a", "b"), links("l"), route("a", "a", "l")));
  expect([way(floyd, "a", "a"), way(floyd, "b", "b")]).toEqual(["l", "__loopback__"]);
  expect(floyd.link(0)).toMatchObject({ bandwidth: 10e9, latency: 0, sharing: "FATPIPE" });
});

test("a chain of zones is crossed from gateway to gateway, unless a bypass leads round it", async () => {
  const site = (id) =>
    zone(id, "Full", hosts(`${id}1`, `${id}2`), links(`in-${id}`), route(`${id}1`, `${id}2`, `in-${id}`));
  const chain = await load(
    zone(
      "world",
      "Dijkstra",
      site("a"),
      site("b"),
      zone("outer", "Full", site("c")),
      links("ab", "bc", "short"),
      zoneRoute("zoneRoute", ["a", "a2"], ["b", "b1"], "ab"),
      zoneRoute("zoneRoute", ["b", "b2"], ["outer", "c1"], "bc"),
      zoneRoute("bypassZoneRoute", ["c", "c1"], ["a", "a1"], "short"),
    ),
  );
  expect(way(chain, "a1", "c2")).toBe("in-a ab in-b bc in-c");
  expect(way(chain, "c2", "a2")).toBe("in-c short in-a");
});

test("hosts and clusters stand side by side, and a route may name a cluster, its router or its hosts", async () => {
  const body = (...routes) => zone("z", "Full", hosts("front"), cluster(), links("l", "m"), ...routes);
  const declarations = [
    route("front", "c", "l"),
    route("front", "nc_router", "l"),
    zoneRoute("zoneRoute", ["front", "front"], ["c", "nc_router"], "l"),
  ];
  for (const declared of declarations) {
    const mixed = await load(body(declared));
    expect([way(mixed, "front", "n2"), way(mixed, "n2", "front")]).toEqual(["l c_link_2_DOWN", "c_link_2_UP l"]);
  }
  const direct = await load(body(route("front", "n0", "l"), route("front", "n1", "m")));
  expect(["n0", "n1", "n2"].map((to) => way(direct, "front", to))).toEqual(["l", "m", "l c_link_0_UP c_link_2_DOWN"]);
});

test("Cluster routing joins host links and cabinets by the backbone", async () => {
  const star = await load(
    zone(
      "z",
      "Cluster",
      hosts("a", "stray"),
      links("up", "down"),
      '<host_link id="a" up="up" down="down"/><backbone id="bb" bandwidth="1GBps" latency="0"/>',
      '<cabinet id="k" prefix="k" suffix=".x" radical="3,7-8" speed="1Gf" bw="1GBps" lat="1us"/>',
    ),
  );
  expect([way(star, "a", "k7.x"), way(star, "k8.x", "a")]).toEqual(["up bb link_k7.x_DOWN", "link_k8.x_UP bb down"]);
  expect(() => way(star, "a", "stray")).toThrow(/no links for host "stray"\nGive it a host_link/);
});

test("Vivaldi adds the distance and both heights, also between zones", async () => {
  const inner = zone(
    "site",
    "Full",
    hosts("h"),
    '<router id="router_site" coordinates="0 -6 0"/>',
    links("l"),
    route("h", "router_site", "l"),
  );
  const peer = (id, at) => `<peer id="${id}" speed="1Gf" bw_in="2MBps" bw_out="1MBps" coordinates="${at}"/>`;
  const world = await load(zone("z", "Vivaldi", peer("p", "0 0 1"), peer("q", "3 4 -2"), inner));
  const found = [];
  expect(world.route(0, 1, found)).toBeCloseTo(0.008, 12);
  expect(found.map((link) => world.link(link).bandwidth)).toEqual([1e6, 2e6]);
  expect([world.route(0, 2, []), way(world, "p", "h")]).toEqual([0.007, "link_p_UP l"]);
});

test("in version 2 a declared way back stands", async () => {
  const old = (from, to, link) => `<route src="${from}" dst="${to}"><link:ctn id="${link}"/></route>`;
  const body = ["a", "b", "c"].map((id) => `<host id="${id}" power="1e9"/>`).join("") + links("l", "m");
  const v2 = await loadFile(document(body + old("a", "b", "l") + old("b", "a", "m") + old("a", "c", "l"), "2"));
  expect([way(v2, "a", "b"), way(v2, "b", "a"), way(v2, "c", "a")]).toEqual(["l", "m", "l"]);
});

function floydWarshall(count, edges) {
  const paths = Array.from({ length: count }, () => []);
  for (const { from, to, ids } of edges) paths[from][to] = ids;
  for (let via = 0; via < count; via++) {
    for (const row of paths) {
      for (let to = 0; to < count; to++) {
        const joined = row[via] && paths[via][to] && [...row[via], ...paths[via][to]];
        if (joined && (!row[to] || joined.length < row[to].length)) row[to] = joined;
      }
    }
  }
  return paths;
}

test("Floyd routing takes the very paths of Floyd-Warshall, and Dijkstra routing ones as short", () => {
  const count = 9;
  const edge = fc.record({ from: fc.nat(count - 1), to: fc.nat(count - 1), length: fc.constantFrom(1, 1, 1, 2) });
  const graphs = fc.uniqueArray(edge, { selector: ({ from, to }) => `${from} ${to}`, minLength: 10, maxLength: 30 });
  const property = fc.property(graphs, (drawn) => {
    const edges = drawn
      .filter(({ from, to }) => from !== to)
      .map(({ from, to, length }) => ({ from, to, ids: Array.from({ length }, (_, i) => `l${from}${to}${i}`) }));
    const [floyd, dijkstra] = ["Floyd", "Dijkstra"].map((routing) => {
      const builder = platform({ routing });
      for (let host = 0; host < count; host++) builder.host({ id: `h${host}`, speed: 1 });
      for (const { from, to, ids } of edges) {
        builder.route({
          from: `h${from}`,
          to: `h${to}`,
          links: ids.map((id) => builder.link({ id, bandwidth: 1 })),
          symmetrical: false,
        });
      }
      return builder.build("test");
    });
    for (const [from, row] of floydWarshall(count, edges).entries()) {
      for (const to of [...Array(count).keys()].filter((host) => host !== from)) {
        if (!row[to]) expect(() => floyd.route(from, to, [])).toThrow("no route");
        else {
          expect(way(floyd, `h${from}`, `h${to}`)).toBe(row[to].join(" "));
          expect(way(dijkstra, `h${from}`, `h${to}`).split(" ")).toHaveLength(row[to].length);
        }
      }
    }
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});
