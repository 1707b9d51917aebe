import fc from "fast-check";
import { expect, test } from "vitest";
import { ANY, allOutcomes } from "./brute-force.ts";
import { checkedOutcomes } from "./scripts.ts";

const SETTINGS = { seed: Number(process.env.SEED ?? 9), numRuns: Number(process.env.RUNS ?? 50) };
const often = fc.constantFrom(true, true, false);
const seldom = fc.constantFrom(false, false, false, true);

/** Scripts are built from whole messages and collectives, so that many of them can run to their end. */
function programs(extras) {
  const ofSize = (size) => {
    const rank = fc.nat(size - 1);
    const place = fc.nat(9);
    const message = fc.record({
      from: rank,
      to: fc.oneof(fc.constant(0), rank),
      tag: fc.nat(1),
      anySource: often,
      anyTag: fc.boolean(),
      synchronous: seldom,
      follows: seldom,
      immediate: fc.tuple(fc.boolean(), fc.boolean()),
      places: fc.tuple(place, place),
    });
    const extra = fc.record({
      rank: fc.oneof(fc.constant(0), rank),
      kind: fc.constantFrom(...extras),
      peer: fc.oneof(fc.constant(ANY), rank),
      tag: fc.constantFrom(ANY, 0, 1),
      place,
    });
    const collective = fc.record({
      kind: fc.constantFrom("barrier", "bcast", "reduce"),
      peer: rank,
      places: fc.array(place, { minLength: size, maxLength: size }),
    });
    const parts = [
      fc.array(message, { minLength: 2, maxLength: 5 }),
      fc.array(extra, { maxLength: 3 }),
      fc.option(collective, { freq: 2 }),
    ];
    return fc.tuple(...parts).map((chosen) => assemble(size, ...chosen));
  };
  return fc.constantFrom(2, 3, 3, 4).chain(ofSize);
}

function assemble(size, messages, extras, collective) {
  const scripts = Array.from({ length: size }, () => []);
  for (const { from, to, tag, anySource, anyTag, synchronous, follows, immediate, places } of messages) {
    scripts[from].push({
      kind: "send",
      peer: to,
      tag,
      synchronous,
      follows,
      immediate: immediate[0],
      place: places[0],
    });
    const pattern = { peer: anySource ? ANY : from, tag: anyTag ? ANY : tag };
    scripts[to].push({ kind: "receive", ...pattern, immediate: immediate[1], place: places[1] });
  }
  for (const extra of extras) scripts[extra.rank].push({ ...extra, place: extra.place + 3 });
  for (const [rank, place] of collective?.places.entries() ?? []) scripts[rank].push({ ...collective, place });
  return scripts.map((script) => [...script.sort((a, b) => a.place - b.place), { kind: "waitAll" }]);
}

const sorted = (outcomes) => [...new Set(outcomes)].sort();

const FAMILIES = {
  "waits and probes": ["waitAny", "waitSome", "waitAll", "promiseAll", "probe"],
  tests: ["testAny", "testSome", "testAll", "iprobe", "waitAny"],
  "polling loops": ["spinAny", "spinProbe", "testAny"],
  cancels: ["cancel", "cancel", "waitAny", "testAll"],
};

test.each(Object.keys(FAMILIES))("with %s, no outcome is missed and none invented", async (family) => {
  let branching = 0;
  const agrees = async (scripts) => {
    for (const buffering of ["zero", "infinite"]) {
      const expected = sorted(allOutcomes(scripts, buffering));
      expect(sorted(await checkedOutcomes(scripts, buffering)), buffering).toEqual(expected);
      if (expected.length > 1) branching++;
    }
  };
  await fc.assert(fc.asyncProperty(programs(FAMILIES[family]), agrees), SETTINGS);
  expect(branching).toBeGreaterThan(SETTINGS.numRuns / 3);
});

test("no passing execution is run twice", async () => {
  const once = async (scripts) => {
    const passed = (await checkedOutcomes(scripts, "infinite")).filter((outcome) => outcome.startsWith("passed"));
    expect(passed.sort()).toEqual(sorted(passed));
  };
  await fc.assert(fc.asyncProperty(programs([...FAMILIES["waits and probes"], ...FAMILIES.tests]), once), SETTINGS);
});

test("mixed buffering finds a deadlock if any choice of buffered sends has one, and else every outcome", async () => {
  const deadlocks = (outcomes) => outcomes.some((outcome) => outcome.startsWith("deadlock"));
  const agrees = async (scripts) => {
    const expected = sorted(allOutcomes(scripts, "mixed"));
    const found = sorted(await checkedOutcomes(scripts, "mixed"));
    expect(expected).toEqual(expect.arrayContaining(found));
    if (deadlocks(expected)) expect(deadlocks(found)).toBe(true);
    else expect(found).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(programs(["waitAny", "testAll", "probe", "spinAny"]), agrees), SETTINGS);
});
