import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/goal/patterns.ts";
import { simulate } from "../support/commands.ts";
import { DEFAULTS, finishTimes, ODIN } from "./support.ts";

const IMPORTS = `import { ANY_SOURCE, ANY_TAG, SUM, compute, phantom, sleep, waitAll, world, wtime } from "smpi";
const { rank, size } = world;
const [left, right] = [(rank + size - 1) % size, (rank + 1) % size];\n`;

const settingsOf = (parameters) => [
  "--cfg=network/model:LogGOPS",
  ...Object.entries(parameters).map(([letter, value]) => `--cfg=loggops/${letter}:${value}`),
];

function run(source, np, flags = settingsOf(DEFAULTS)) {
  const job = simulate(IMPORTS + source, { np, flags: [...flags, "-trace-goal", "run.goal"] });
  expect(job.code, job.stderr).toBe(0);
  const { ranks } = job.result();
  const exported = readFileSync(path.join(job.folder, "run.goal"), "utf8");
  return { ...job, ranks, exported, finish: ranks.map(({ finishTime }) => finishTime) };
}

const inSeconds = (times) => times.map((time) => time / 1e9);

test.each([
  [1, DEFAULTS],
  [40_000, ODIN],
])("a broadcast of %i bytes agrees with the generated schedule", (bytes, parameters) => {
  const flags = [...settingsOf(parameters), "--cfg=smpi/bcast:binomial_tree"];
  const { finish } = run(`await world.bcast(phantom(${bytes}), 0);`, 16, flags);
  const expected = inSeconds(finishTimes(generate("binomial-bcast", 16, bytes), parameters));
  expect(Math.max(...finish)).toBe(Math.max(...expected));
});

const MIXED = `
for (const bytes of [8, 3000, 80000]) {
  await compute(1000 * ((rank * 7) % 5));
  const requests = [world.irecv(phantom(bytes), left, 1), world.isend(phantom(bytes), right, 1)];
  await compute(20000);
  await waitAll(requests);
  if (rank > 0) await world.send(phantom(bytes), 0, rank);
  else for (let i = 1; i < size; i++) await world.recv(phantom(bytes), ANY_SOURCE, ANY_TAG);
  await world.bcast(phantom(bytes), 2);
  await world.alltoall(phantom(bytes * size), phantom(bytes * size));
  const sum = new Float64Array(bytes / 8);
  await world.allreduce(new Float64Array(bytes / 8).fill(rank), sum, SUM);
  if (sum.at(-1) !== (size * (size - 1)) / 2) throw new Error("wrong sum");
  const half = await world.split(rank % 2, rank);
  await half.allgather(phantom(bytes), phantom(bytes * half.size));
  await world.gather(phantom(bytes), phantom(bytes * size), 1);
  const overlapped = world.ialltoall(phantom(bytes * size), phantom(bytes * size));
  await compute(9000);
  await overlapped.wait();
  await world.barrier();
}`;

describe("a run agrees with its exported schedule", () => {
  test.each([
    ["default", DEFAULTS],
    ["mpich", ODIN],
    ["ompi", { ...DEFAULTS, g: 4000, O: 8 }],
  ])("with the %s selector", (selector, parameters) => {
    const { finish, exported } = run(MIXED, 7, [...settingsOf(parameters), `--cfg=smpi/coll-selector:${selector}`]);
    expect(finish).toEqual(inSeconds(finishTimes(exported, parameters)));
  });

  test("even if that was exported under another model", () => {
    const source = MIXED.replace("ANY_SOURCE", "i");
    expect(run(source, 5).finish).toEqual(inSeconds(finishTimes(run(source, 5, []).exported)));
  });
});

test("the export is strict GOAL, with wildcards resolved and cancelled receives left out", () => {
  const { exported } = run(
    `if (rank === 0) { await compute(500); await world.send(phantom(8), 1, 3); await sleep(1e-6); }
     else { const spare = world.irecv(phantom(1), 0, 9); spare.cancel(); await spare.wait();
       await world.recv(phantom(99), ANY_SOURCE, ANY_TAG); }`,
    2,
  );
  expect(exported.split("\n").slice(1).join("|")).toBe(
    "num_ranks 2||rank 0 {|l1: calc 500|l2: send 8b to 1 tag 3|l2 requires l1|l3: calc 1000|l3 requires l2|}|" +
      "|rank 1 {|l1: calc 0|l2: recv 8b from 0 tag 3|l2 requires l1|}|",
  );
});

test("the clock and the ledger count computation, overheads and the time on the network", () => {
  const { ranks, lines } = run(
    `if (rank === 0) { await compute(1000); world.isend(phantom(101), 1).free(); }
     else await world.recv(phantom(101), 0);
     console.log(Math.round(wtime() * 1e9));`,
    2,
  );
  expect(lines).toEqual(["2500", "7100"]);
  const parts = ranks.map((row) =>
    [row.computeTime, row.communicationTime, row.waitTime].map((s) => Math.round(s * 1e9)),
  );
  expect(parts).toEqual([
    [1000, 1500, 0],
    [0, 6100, 1000],
  ]);
});

test("polls, probes and synchronous sends work", () => {
  const { lines, finish } = run(
    `if (rank === 0) { await world.ssend(new Int32Array([7]), 1); await world.sendValue("x", 1); }
     else { await sleep(1e-3); const got = new Int32Array(1); await world.probe(0); await world.recv(got, 0);
       while (!(await world.iprobe(0)));
       console.log(got[0], (await world.recvValue(0)).value); }`,
    2,
  );
  expect(lines).toEqual(["7 x"]);
  expect(finish[0]).toBe(1_001_500e-9);
});

test("two rendezvous sends deadlock", () => {
  const source = "await world.send(phantom(65536), right); await world.recv(phantom(65536), left);";
  const { code, stderr } = simulate(IMPORTS + source, { flags: settingsOf(DEFAULTS) });
  expect(code).toBe(1);
  expect(stderr).toContain("A send of 64 KiB or more waits for its receive");
});

test.each([0, 1])("a large send that is cancelled after %i s is never received", (delay) => {
  const source = `
    if (rank === 0) {
      const sending = world.isend(phantom(1e6), 1);
      await sleep(${delay});
      sending.cancel();
      console.log((await sending.wait()).cancelled);
      await world.send(phantom(3), 1);
    } else {
      await sleep(2);
      console.log((await world.recv(phantom(1e6))).bytes);
    }`;
  const job = simulate(IMPORTS + source, { flags: ["-quiet", ...settingsOf(DEFAULTS)] });
  expect(job).toMatchObject({ code: 0, lines: ["true", "3"], stderr: "" });
});
