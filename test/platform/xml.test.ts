import { truncateSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadPlatform } from "../../src/platform/load.ts";
import { scratch } from "../support/commands.ts";
import { cluster, document, hosts, links, load, loadFile, route, way, zone } from "./support.ts";

const pair = (...more) => zone("z", "Full", hosts("alice", "bob"), links("wire"), ...more);

test("hosts keep the order of their declaration, with their cores and the speed at their pstate", async () => {
  const loaded = await load(
    zone("z", "Full", '<host id="x" speed="3Gf, 2Gf,0" pstate="1" core="4"/>', cluster("", "7,2-3")),
  );
  expect([0, 1, 2, 3].map((host) => loaded.hostName(host))).toEqual(["x", "n7", "n2", "n3"]);
  expect(loaded.host(0)).toMatchObject({ speed: 2e9, cores: 4 });
});

test("settings come with their place", async () => {
  const { settings } = await load(`<config>\n<prop id="network/model" value=" CM02 "/></config>${cluster()}`);
  expect(settings).toEqual([{ name: "network/model", value: "CM02", file: expect.stringMatching(/p\.xml$/), line: 4 }]);
});

test("version 3 reads like today's", async () => {
  const old = await loadFile(
    document(
      `<AS id="w" routing="Full"><include file="part.xml"/>
        <AS id="z" routing="None"><host id="h" power="2E9" availability="0.5"/></AS>
        <link id="l" bandwidth="1.25e8" latency="5E-5" sharing_policy="FULLDUPLEX"/>
        <ASroute src="c" dst="z" gw_src="nc_router" gw_dst="h"><link_ctn id="l" direction="DOWN"/></ASroute></AS>`,
      "3",
    ),
    { "part.xml": document(cluster().replace("speed", "power"), "3") },
  );
  expect([way(old, "h", "n1"), old.host(4).speed]).toEqual(["l_UP c_link_1_DOWN", 1e9]);
  expect(old.link(old.linkCount - 1)).toMatchObject({ bandwidth: 1.25e8, latency: 5e-5 });
});

test("disks are ignored with one notice", async () => {
  const disk = '<disk id="d" read_bw="1MBps" write_bw="1MBps"><prop id="size" value="1GiB"/></disk>';
  const { notices } = await load(zone("z", "Full", `<host id="a" speed="1f">${disk}${disk}</host>`));
  expect(notices).toEqual([expect.stringMatching(/p\.xml:3: disks and storage are ignored/)]);
});

describe("a file as people save it", () => {
  const text = document(zone("z", "Full", '<host id=" Zoë &amp; &#x41; " speed = " 2 Gf "/>'));
  test.each([
    ["with a BOM and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in Latin-1", Buffer.from(text.replace("?>", ' encoding="ISO-8859-1"?>'), "latin1")],
    ["with a comment first", `\n<!-- it's <b>mine</b> -->\n${text}`],
  ])("%s", async (_, content) => {
    const loaded = await loadFile(content);
    expect([loaded.hostName(0), loaded.host(0).speed]).toEqual(["Zoë & A", 2e9]);
  });
});

test.each([
  [
    pair("\n", route("alise", "bob", "wire")),
    /:4: <route src="alise" dst="bob">: .*unknown host.*\nDid you mean "alice"/,
  ],
  [
    pair('<route src="alice" dst="bob">\n\n<link_ctn id="wier"/></route>'),
    /:5: <link_ctn id="wier">: unknown link.*\n.*"wire"/,
  ],
  [pair('<link id="l" bandwith="1GBps"/>'), /<link id="l">: unknown attribute "bandwith"\nDid you mean "bandwidth"/],
  [pair('<link id="l"/>'), /the attribute bandwidth is missing/],
  [pair('<hots id="l"/>'), /<hots id="l">: unknown element\nDid you mean "host"/],
  [cluster('bb_bw="1Gbs"'), /<cluster id="c">: bb_bw: unknown bandwidth unit "Gbs"\nDid you mean "Gbps"/],
  [pair('<link id="l" bandwidth="0Bps"/>'), /bandwidth must be above zero/],
  [cluster('limiter_link="-1GBps"'), /limiter_link: a bandwidth must be above zero/],
  [cluster('bb_lat="1us"'), /bb_lat needs bb_bw/],
  [pair('<link id="l" bandwidth="1" latency="-1us"/>'), /cannot be negative/],
  [pair("\n", hosts("bob")), /:4: <host id="bob">: duplicate id/],
  [pair(links("wire")), /duplicate id: there is already a link "wire"/],
  [pair(hosts("n2"), cluster()), /duplicate id.*host "n2"/],
  [cluster("", "5-20") + cluster().replace('"c" prefix="n"', '"d" prefix="n1"'), /duplicate id.*host "n10"/],
  [cluster("", "0-4,9") + cluster("", "7-12").replace('"c"', '"d"'), /duplicate id: cluster "c".*host "n9"/],
  [cluster("", "0-4,3"), /duplicate host "n3"/],
  [cluster("", "9-2"), /radical: "9-2" is not a number or an ascending range/],
  [cluster("", "0-999999999"), /over the limit of 100,000,000/],
  [pair(route("alice", "bob", "wire"), route("bob", "alice", "wire")), /duplicate route.*\n.*symmetrical="NO"/],
  [pair(route("alice", "bob")), /at least one link/],
  [pair('<link id="s" bandwidth="1" sharing_policy="SPLITDUPLEX"/>', route("alice", "bob", "s")), /needs a direction/],
  [pair(cluster(), '<zoneRoute src="c" dst="bob" gw_src="alice"/>'), /not a host or router of zone "c"\n.*"nc_router"/],
  [cluster('topology="TORUS" topo_parameters="3,2"'), /3 × 2 = 6 hosts, but the radical has 4/],
  [cluster('topology="FAT_TREE" topo_parameters="2;4;1;1"'), /does not describe a FAT_TREE\nGive "levels/],
  [cluster('topology="DRAGONFLY" topo_parameters="2,1;2,1;2,1;1"'), /8 hosts, but the radical has 4/],
  [zone("z", "Floid"), /routing: unknown value "Floid"\nDid you mean "Floyd"/],
  [zone("z", "Wifi"), /Wi-Fi is not supported/],
  [pair('<link id="l" bandwidth="54Mbps,36Mbps" sharing_policy="WIFI"/>'), /Wi-Fi is not supported/],
  [pair('<host id="h" speed="1f" pstate="1"/>'), /pstate 1 is not in the list/],
  [pair('<backbone id="b" bandwidth="1"/>'), /routing="Cluster"/],
  [zone("z", "Full"), /has no hosts/],
  ['\n<zone id="z" routing="Full">\n', /:5: malformed XML/],
  ['<zone id="z" routing="Full">'.repeat(5000) + "</zone>".repeat(5000), /nested deeper than the limit of 100/],
  ['<include file="p.xml"/>', /included a second time/],
])("bad input %#: $1", async (body, message) => {
  const failure = await load(body).catch((error) => error);
  expect(failure.name).toBe("InputError");
  expect(failure.message).toMatch(/p\.xml(:\d+)?: /);
  expect(failure.message).toMatch(message);
});

test("entities of a DOCTYPE are never expanded", async () => {
  const withEntities = (id) =>
    `<!DOCTYPE platform [<!ENTITY a "x>y"><!ENTITY b SYSTEM "name.txt">]>\n<platform>${hosts(id)}</platform>`;
  expect((await loadFile(withEntities("h"))).hostName(0)).toBe("h");
  await expect(loadFile(withEntities("&b;"), { "name.txt": "h" })).rejects.toThrow(
    /:2: <host>: the entity &b; is not expanded/,
  );
});

test("what is not a platform is refused", async () => {
  await expect(loadFile("")).rejects.toThrow("not an XML platform");
  await expect(loadFile("<html/>")).rejects.toThrow("must be <platform>");
  await expect(loadFile(document(cluster(), "5"))).rejects.toThrow('version "5" is not supported');
  const file = path.join(scratch({ "big.xml": "" }), "big.xml");
  truncateSync(file, 65e6);
  await expect(loadPlatform(file, () => {})).rejects.toThrow("over the limit of 64 MB");
  await expect(loadPlatform("ethernet1g", () => {})).rejects.toThrow('Did you mean "ethernet-1g"?');
});
