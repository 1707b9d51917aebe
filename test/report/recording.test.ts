import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { resolveSettings } from "../../src/config/resolve.ts";
import { defaultPlatform } from "../../src/platform/default.ts";
import { Recorder } from "../../src/report/record/recorder.ts";
import { Track } from "../../src/report/record/track.ts";
import { programWorkload } from "../../src/runtime/program-workload.ts";
import { simulate } from "../../src/runtime/simulate.ts";
import { root } from "../support/commands.ts";

const ignore = () => {};
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

async function record({ seed, ranks, rounds = 25, scale = 1, latency = 1e-4, cfg = {} }) {
  const choices = Object.entries({ "smpi/simulate-computation": "no", ...cfg });
  const settings = resolveSettings(
    choices.map(([name, value]) => ({ name, value })),
    ignore,
  );
  const options = { args: [seed, rounds, scale].map(String), settings, samples: [], notify: ignore, write: ignore };
  const workload = await programWorkload(path.join(root, "test/report/programs/random.ts"), options);
  const placement = Int32Array.from({ length: ranks }, (_, rank) => rank);
  const run = { platform: defaultPlatform({ hosts: ranks, latency }), placement, settings, notify: ignore };
  let recording: unknown;
  const recorder = new Recorder({ ...run, title: "", describeSite: workload.describeSite }, (made) => {
    recording = made;
  });
  const { simulation, outcome } = await simulate({ ...run, listeners: [recorder] }, workload);
  expect(outcome.kind).toBe("finished");
  return { ...recording, ledger: simulation.ledger };
}

const onPath = ({ criticalPath }, kind) =>
  sum([...criticalPath.causes.values()].filter((cause) => !kind || cause.kind === kind).map((cause) => cause.seconds));

const OVERHEADS = { "smpi/os": "0:2e-5:0", "smpi/ois": "0:3e-5:0", "smpi/or": "0:4e-5:0" };
const protocols = [{}, { "smpi/async-small-thresh": "30000" }, { "smpi/barrier-finalization": "yes" }, OVERHEADS];
const runs = fc.record({
  seed: fc.nat(1e6),
  ranks: fc.integer({ min: 2, max: 7 }),
  cfg: fc.constantFrom(...protocols),
});

// Without contention, a run's time is the longest of many sums; a small change shows what the longest is made of.
test("the critical path holds as much computation and latency as the run's time is sensitive to", async () => {
  const nudge = 1e-6;
  const property = fc.asyncProperty(runs, async (run) => {
    const cfg = { ...run.cfg, "network/contention": "no", "precision/timing": "1e-15" };
    const base = await record({ ...run, cfg });
    const sensitivity = async (change) => ((await record({ ...run, cfg, ...change })).time - base.time) / nudge;
    expect(onPath(base)).toBeCloseTo(base.time, 10);
    expect(onPath(base, "compute")).toBeCloseTo(await sensitivity({ scale: 1 + nudge }), 6);
    expect(onPath(base, "latency")).toBeCloseTo(await sensitivity({ latency: 1e-4 * (1 + nudge) }), 6);
  });
  await fc.assert(property, { seed: 1, numRuns: 30, endOnFailure: true });
});

test("a path too long to keep is still summed exactly", async () => {
  const run = { seed: 5, ranks: 3, rounds: 3500, cfg: { "network/contention": "no", "precision/timing": "1e-15" } };
  const [base, slower] = [await record(run), await record({ ...run, scale: 1 + 1e-8 })];
  expect(base.criticalPath.steps).toBeGreaterThan(8192);
  expect(onPath(base)).toBeCloseTo(base.time, 9);
  expect(onPath(base, "compute")).toBeCloseTo((slower.time - base.time) / 1e-8, 3);
});

test("each rank's time divides as in the summary", async () => {
  const property = fc.asyncProperty(runs, async (run) => {
    const { splits, ledger, traffic, network } = await record(run);
    for (const [rank, { compute, transfer, waiting }] of splits.entries()) {
      expect(compute).toBeCloseTo(ledger.computeTime[rank], 9);
      expect(transfer).toBeCloseTo(ledger.communicationTime[rank], 9);
      expect(waiting).toBeCloseTo(ledger.waitTime(rank), 9);
    }
    expect([sum(traffic.cellBytes), sum(traffic.cellMessages)]).toEqual([ledger.bytes, ledger.messages]);
    expect(sum([...network.links.values()].map((link) => link.bytes))).toBe(2 * ledger.bytes);
  });
  await fc.assert(property, { seed: 2, numRuns: 30, endOnFailure: true });
});

test("a track counts every moment once", () => {
  const stretches = fc.array(fc.tuple(fc.nat(300), fc.nat(20)));
  const property = fc.property(stretches, (pairs) => {
    const track = new Track(1000);
    const moments = new Set();
    for (const [start, length] of pairs) {
      track.cover(start, start + length);
      for (let i = 0; i < length; i++) moments.add(start + i);
    }
    expect(track.total()).toBe(moments.size);
  });
  fc.assert(property, { seed: 3 });
});

test("a full track stays within its capacity and keeps its sum", () => {
  const steps = fc.array(fc.tuple(fc.nat(30), fc.nat(30)), { minLength: 300, maxLength: 1000 });
  const property = fc.property(steps, fc.integer({ min: 16, max: 64 }), (pairs, capacity) => {
    const track = new Track(capacity);
    let time = 0;
    for (const [gap, length] of pairs) {
      track.cover(time + gap ** 3, time + gap ** 3 + length ** 3);
      time += gap ** 3 + length ** 3;
    }
    expect(track.stretches.length).toBeLessThanOrEqual(capacity);
    expect(track.total()).toBe(sum(pairs.map(([, length]) => length ** 3)));
  });
  fc.assert(property, { seed: 4, numRuns: 30 });
});
