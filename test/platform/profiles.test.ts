import { expect, test } from "vitest";
import { cluster, load, zone } from "./support.ts";

const POINTS = [
  { time: 1, value: 0.5 },
  { time: 2, value: 0.25 },
];
const loadSpeed = (profile) =>
  load(zone("z", "Full", '<host id="h" speed="1f" speed_file="sub/s.txt"/>'), { "sub/s.txt": profile });

// The periods are those that SimGrid 3.32 shows for the same text.
test.each([
  ["1 0.5\n2 0.25", undefined],
  ["1 0.5\n2 0.25\nLOOPAFTER 2", 4],
  ["1 0.5\n2 0.25\nLOOPAFTER 0", 2],
  ["# speed\nPERIODICITY 3\n% shares\n1 0.5\n2 0.25", 3],
  [Buffer.from("\uFEFF 1\t5e-1 \r\n\r\n2.0  .25 # last\r\n", "utf16le"), undefined],
])("profile %#", async (text, period) => {
  expect((await loadSpeed(text)).host(0).speedProfile).toEqual({ points: POINTS, period });
});

test("a periodicity inside the points is an old file's pause", async () => {
  const loaded = await loadSpeed("PERIODICITY 1\n1 0.5\n2 0.25");
  expect([loaded.host(0).speedProfile.period, loaded.notices]).toEqual([3, [expect.stringContaining("as LOOPAFTER")]]);
});

test.each([
  ["1 0.5\n0.5 1", /s\.txt:2: the time 0.5 comes after 1/],
  ["\n1 0,5", /s\.txt:2: cannot read "1 0,5"/],
  ["1 -1", /s\.txt:1: the speed -1 is negative/],
  ["STOCHASTIC\nDET 1 UNIF 0 1", /s\.txt:1: stochastic profiles are not supported/],
  ["PERIODICITY 5\n1 1\nLOOPAFTER 1", /both a periodicity and LOOPAFTER/],
])("bad profile %#", async (text, message) => {
  await expect(loadSpeed(text)).rejects.toThrow(message);
});

test("inline traces attach to single hosts and links of a cluster", async () => {
  const traces = '<trace id="t" periodicity="3">1 0.5\n2 0.25</trace><trace id="s" periodicity="-1">1 -1\n2 1</trace>';
  const connect = (kind, trace, element) => `<trace_connect kind="${kind}" trace="${trace}" element="${element}"/>`;
  const loaded = await load(connect("SPEED", "t", "n2") + connect("LINK_AVAIL", "s", "c_link_0") + traces + cluster());
  expect([loaded.host(1).speedProfile, loaded.host(2).speedProfile]).toEqual([
    undefined,
    { points: POINTS, period: 3 },
  ]);
  const states = [1, 2, 3].map((link) => loaded.link(link).stateProfile?.points.map((point) => point.value));
  expect(states).toEqual([[0, 1], [0, 1], undefined]);
  await expect(load(connect("SPEED", "t", "n9") + traces + cluster())).rejects.toThrow(
    /unknown host "n9"\nDid you mean "n3"/,
  );
});

test("a missing profile is reported at the element that names it", async () => {
  await expect(load(cluster('state_file="gone.txt"'))).rejects.toThrow(
    /p\.xml:3: <cluster id="c">: .*gone\.txt: cannot read/,
  );
});

test("an empty profile gets a notice", async () => {
  expect((await loadSpeed("LOOPAFTER 1\n")).notices).toEqual([expect.stringContaining("has no points")]);
});
