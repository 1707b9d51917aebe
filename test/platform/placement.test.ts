import path from "node:path";
import { expect, test } from "vitest";
import { defaultPlatform } from "../../src/platform/default.ts";
import { placeRanks } from "../../src/platform/placement.ts";
import { cluster, hosts, load, zone } from "./support.ts";

async function place(content, ranks) {
  const platform = await load(zone("z", "Full", cluster(), hosts("Host 26", "a:1")), { hosts: content });
  const placed = placeRanks(platform, { ranks, hostfile: path.join(platform.folder, "hosts") });
  return [...placed].map((host) => platform.hostName(host)).join();
}

test("without a hostfile, ranks go round the hosts", () => {
  const platform = defaultPlatform({ hosts: 3 });
  expect([...placeRanks(platform, { ranks: 5 })]).toEqual([0, 1, 2, 0, 1]);
  expect([...placeRanks(platform, {})].map((host) => platform.hostName(host))).toEqual(["node-0", "node-1", "node-2"]);
});

test.each([
  ["n1\nn0:2\nn3 slots=2", undefined, "n1,n0,n0,n3,n3"],
  ["n1:2\nn0", 5, "n1,n1,n0,n1,n1"],
  ["n1:999999999", 2, "n1,n1"],
  ["# mine\n\n n2 : 2 # two\nn1#one\nn0\tslots = 1 max_slots=8", undefined, "n2,n2,n1,n0"],
  ["Host 26\nHost 26:2\na:1\na:1:2", undefined, "Host 26,Host 26,Host 26,a:1,a:1,a:1"],
  [Buffer.from("\uFEFFn3\r\nn2:1\r\n", "utf16le"), undefined, "n3,n2"],
])("hostfile %#", async (content, ranks, expected) => {
  expect(await place(content, ranks)).toBe(expected);
});

test.each([
  ["n0\nhost 26", /hosts:2: unknown host "host 26".*\nDid you mean "Host 26"/],
  ["n4:2", /hosts:1: unknown host "n4".*\nDid you mean "n3"/],
  ["n0:0", /"0" is not a number of slots/],
  ["n0 slots=many", /"many" is not a number of slots/],
  ["# nothing", /names no host/],
  ["n0:999999999", /too many.*\nGive the number of ranks with -np/],
])("bad hostfile %#", async (content, message) => {
  await expect(place(content)).rejects.toThrow(message);
});
