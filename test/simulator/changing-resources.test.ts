import { expect, test } from "vitest";
import { simulate } from "../support/commands.ts";
import { PLAIN, pair } from "./platforms.ts";

const IMPORTS = `import { compute, MpiError, phantom, sleep, world, wtime } from "smpi"; const { rank } = world;
  const attempt = (call) => call.then(() => console.log(rank, "ok", wtime()), (e) => console.log(rank, e instanceof MpiError && e.code, e.message, wtime()));
  const transfer = (seconds) => rank === 0 ? world.ssend(phantom(seconds * 1e6 - 16), 1) : world.recv(phantom(1e9), 0);\n`;

const run = (source, attributes, profile) =>
  simulate(IMPORTS + source, {
    flags: ["-platform", "p.xml", ...PLAIN],
    files: { "p.xml": pair(attributes), profile },
  });

test("a computation follows a periodic speed profile", () => {
  const job = run("if (rank === 1) await compute(4e9);", { b: 'speed_file="profile"' }, "0 1\n1 0.5\nLOOPAFTER 1\n");
  // Each period of 2 s does 1.5 Gf.
  expect(job.result().ranks[1].finishTime).toBeCloseTo(5, 9);
});

test("a message follows its link's bandwidth", () => {
  const job = run("await transfer(2);", { wire: 'bandwidth_file="profile"' }, "1 250000\n");
  expect(job.result().simulatedTime).toBeCloseTo(5, 9);
});

test("a message has the latency of the moment at which it leaves", () => {
  const job = run("await sleep(2); await transfer(1);", { wire: 'latency_file="profile"' }, "1 0.25\n");
  expect(job.result().simulatedTime).toBeCloseTo(3.25, 9);
});

test("a failed link rejects both sides, and works again once it is back", () => {
  const source = "await attempt(transfer(2)); await attempt(transfer(2)); await sleep(3); await attempt(transfer(2));";
  const { lines, code } = run(source, { wire: 'state_file="profile"' }, "1 0\n3 1\n");
  const failure = '1 MPI_ERR_OTHER recv: link "wire" failed at 1 s 1';
  expect(lines.filter((line) => line[0] === "1")).toEqual([failure, failure, "1 ok 6"]);
  expect(lines.filter((line) => line.startsWith("0 MPI_ERR_OTHER ssend"))).toHaveLength(2);
  expect(code).toBe(0);
});

test.each([
  ["a transfer", "transfer(5)", "ssend", "recv"],
  [
    "a receive from it, and its computation",
    "rank === 0 ? world.recv(phantom(1), 1) : compute(9e9)",
    "recv",
    "compute",
  ],
  ["a collective, and its sleep", "rank === 0 ? world.barrier() : sleep(9)", "barrier", "sleep"],
])("a failed host rejects %s", (_, call, ...names) => {
  const { lines, code } = run(`await attempt(${call});`, { b: 'state_file="profile"' }, "2 0\n");
  expect(lines.sort()).toEqual(
    names.map((name, rank) => `${rank} MPI_ERR_PROC_FAILED ${name}: host "b" failed at 2 s 2`),
  );
  expect(code).toBe(0);
});

test("a failure that nothing catches ends the job at the program's line", () => {
  const { code, stderr } = run("await transfer(5);", { b: 'state_file="profile"' }, "2 0\n");
  expect(code).toBe(1);
  expect(stderr).toMatch(/host "b" failed at 2 s[\s\S]*app\.ts:3/);
});

test("a periodic profile does not hide a deadlock", () => {
  const source = "if (rank === 0) await world.recv(phantom(1));";
  expect(run(source, { b: 'state_file="profile"' }, "1 0\n2 1\nLOOPAFTER 1\n").stderr).toContain("deadlock");
});
