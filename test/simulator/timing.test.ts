// Expected times are worked out here from the rules in docs/model.md.
import { describe, expect, test } from "vitest";
import { simulate } from "../support/commands.ts";
import { cluster, PLAIN } from "./platforms.ts";

const IMPORTS = `import { compute, phantom, sleep, waitAll, world, wtime } from "smpi"; const { rank } = world;\n`;
const LATENCY = 100e-6;
const seconds = (bytes, rate = 1e8) => (bytes + 16) / rate;

function run(source, { xml = cluster(), flags = PLAIN, np = 2, files = {} } = {}) {
  const job = simulate(IMPORTS + source, {
    np,
    flags: ["-platform", "p.xml", ...flags],
    files: { "p.xml": xml, ...files },
  });
  expect(job.code, job.stderr).toBe(0);
  const { ranks } = job.result();
  return { ...job, ranks, finish: ranks.map(({ finishTime }) => finishTime) };
}

const near = (times) => times.map((time) => expect.closeTo(time, 9));
const one = (bytes) =>
  `if (rank === 0) await world.send(phantom(${bytes}), 1); else await world.recv(phantom(${bytes}), 0);`;

describe("one message", () => {
  test.each([
    ["SMPI", 1000, 1.9503, 0.341987],
    ["SMPI", 1e6, 11.6436, 0.940694],
    ["LV08", 1e6, 13.01, 0.97],
    ["CM02", 1e6, 1, 1],
  ])("under %s, of %i bytes, has its factors", (model, bytes, latencyFactor, bandwidthFactor) => {
    const { finish } = run(one(bytes), { flags: [`--cfg=network/model:${model}`] });
    expect(finish[1]).toBeCloseTo(LATENCY * latencyFactor + seconds(bytes) / bandwidthFactor, 9);
  });

  test("pays for its own acknowledgements on a shared link", () => {
    const { finish } = run(one(1e6), { xml: cluster('sharing_policy="SHARED"'), flags: [PLAIN[0]] });
    expect(finish[1]).toBeCloseTo(LATENCY + 1.05 * seconds(1e6), 9);
  });

  test("is held to the TCP window", () => {
    const { finish } = run(one(1e6), { flags: [...PLAIN, "--cfg=network/TCP-gamma:1000"] });
    expect(finish[1]).toBeCloseTo(LATENCY + seconds(1e6, 1000 / (2 * LATENCY)), 9);
  });
});

describe("the protocol", () => {
  const late = (bytes) => `if (rank === 1) await sleep(1); ${one(bytes)}`;

  test("lets a small send go at once, and starts its transfer with the receive", () => {
    expect(run(late(65535)).finish).toEqual(near([0, 1 + LATENCY + seconds(65535)]));
  });

  test("holds a large send until it is received", () => {
    const end = 1 + LATENCY + seconds(65536);
    expect(run(late(65536)).finish).toEqual(near([end, end]));
  });

  test("sends ahead of the receive below smpi/async-small-thresh", () => {
    expect(run(late(100), { flags: [...PLAIN, "--cfg=smpi/async-small-thresh:1000"] }).finish).toEqual(near([0, 1]));
  });

  test("charges send and receive overheads", () => {
    const { finish } = run(one(100), { flags: [...PLAIN, "--cfg=smpi/os:0:1:0.01", "--cfg=smpi/or:0:0.5:0"] });
    expect(finish).toEqual(near([2, 2 + LATENCY + seconds(100) + 0.5]));
  });

  test("makes each failed test dearer", () => {
    const source = `if (rank === 0) { await sleep(0.00095); await world.send(phantom(0), 1); }
      else { const request = world.irecv(phantom(0), 0); let polls = 1; while (!(await request.test())) polls++; console.log(polls); }`;
    const { lines, finish } = run(source);
    expect([lines, finish[1]]).toEqual([["5"], expect.closeTo(15e-4, 9)]);
    expect(run(source, { flags: [...PLAIN, "--cfg=smpi/test:0"] }).finish[1]).toBeCloseTo(
      0.00095 + LATENCY + seconds(0),
      9,
    );
  });
});

describe("sharing", () => {
  const incast = `if (rank > 0) await world.send(phantom(1e6), 0);
    else await waitAll([1, 2, 3].map((from) => world.irecv(phantom(1e6), from)));`;

  test("splits a link among its flows, unless contention is off", () => {
    expect(run(incast, { np: 4 }).finish[0]).toBeCloseTo(LATENCY + 3 * seconds(1e6), 9);
    const alone = run(incast, { np: 4, flags: [...PLAIN, "--cfg=network/contention:no"] });
    expect(alone.finish[0]).toBeCloseTo(LATENCY + seconds(1e6), 9);
  });

  test("splits a host's cores among its ranks, and gives none more than one", () => {
    const options = { xml: cluster('core="2"'), np: 4, flags: ["-hostfile", "hosts"], files: { hosts: "n0:3\nn1" } };
    expect(run("await compute(rank === 0 ? 2e9 : 1e9);", options).finish).toEqual(near([2.5, 1.5, 1.5, 1]));
  });

  test("moves a collective on while its ranks compute", () => {
    const { finish } = run("const sent = world.ibcast(phantom(1e6)); await compute(1e9); await sent.wait();", {
      np: 4,
    });
    expect(finish).toEqual(near([1, 1, 1, 1]));
  });
});

describe("the result", () => {
  test("says where each rank's time went", () => {
    const { ranks, result } = run(`if (rank === 0) await compute(2e9); ${one(1e8)}`);
    const transfer = expect.closeTo(LATENCY + seconds(1e8), 9);
    expect(ranks[0]).toMatchObject({
      host: "n0",
      computeTime: 2,
      communicationTime: transfer,
      waitTime: expect.closeTo(0, 9),
    });
    expect(ranks[1]).toMatchObject({ computeTime: 0, communicationTime: transfer, waitTime: expect.closeTo(2, 9) });
    expect(result()).toMatchObject({ version: 1, messages: 1, bytes: 1e8, simulatedTime: ranks[1].finishTime });
  });

  test("counts the start-up cost and the final barrier when asked", () => {
    const flags = [...PLAIN, "--cfg=smpi/init:1", "--cfg=smpi/finalization-barrier:yes"];
    const hop = LATENCY + seconds(0);
    expect(run("if (rank === 1) await sleep(1);", { flags }).finish).toEqual(near([2 + hop, 2 + 2 * hop]));
  });
});

describe("the program's own code", () => {
  const TIMED = [...PLAIN, "--cfg=smpi/simulate-computation:yes", "--cfg=smpi/host-speed:1Gf"];
  const BURST = "let sum = 0; for (let i = 0; i < 1e6; i++) sum += Math.sqrt(i);";

  test("is charged before the send that follows it, and the clock shows it at once", () => {
    const source = `if (rank === 1) await world.recv(phantom(0), 0);
      else { ${BURST} const before = wtime(); const request = world.isend(phantom(0), 1); console.log(before); await request.wait(); }`;
    const { lines, ranks } = run(source, { flags: TIMED });
    expect(Number(lines[0])).toBeGreaterThan(0);
    expect(Number(lines[0])).toBeLessThanOrEqual(ranks[0].computeTime + 1e-12);
    expect(ranks[1].finishTime).toBeGreaterThan(Number(lines[0]) + LATENCY);
  });

  test("costs nothing below smpi/cpu-threshold", () => {
    expect(run(BURST, { flags: [...TIMED, "--cfg=smpi/cpu-threshold:1000"] }).finish).toEqual([0, 0]);
  });

  test("may change a small isend's buffer at once, though the send is still queued behind a burst", () => {
    const source = `const data = new Int32Array([1]);
      if (rank === 0) { ${BURST} const request = world.isend(data, 1); data[0] = 2; await request.wait(); }
      else { await world.recv(data, 0); console.log(data[0]); }`;
    expect(run(source, { flags: TIMED }).lines).toEqual(["1"]);
  });

  test("draws a warning on a host that is far from this machine's speed", () => {
    expect(run("", { flags: [...TIMED, "--cfg=smpi/host-speed:1Mf"] }).stderr).toMatch(
      /warning: host n0 .* 1000 times faster/,
    );
  });
});
