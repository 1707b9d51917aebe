import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { cluster } from "../simulator/platforms.ts";
import { root, scratch, smpi } from "../support/commands.ts";
import { goal } from "./support.ts";

function run(words, files = {}) {
  const folder = scratch(files);
  const read = (name) => readFileSync(path.join(folder, name), "utf8");
  const job = smpi(["goal", "--json", "r.json", ...words], { cwd: folder });
  const result = existsSync(path.join(folder, "r.json")) ? JSON.parse(read("r.json")) : undefined;
  return { ...job, read, result, finish: result?.ranks.map(({ finishTime }) => finishTime) };
}

const ONE = { "s.goal": goal("a: calc 1000\nb: send 4b to 1\nb requires a", "recv 4b from 0") };

test("prints the latest finish time and the speed, and writes the usual result in seconds", () => {
  const { stdout, stderr, result } = run(["s.goal", "-L", 5300, "-o2300", "-G", 2.5, "-O", 1], ONE);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^latest finish time 10907.5 ns .* on rank 1\n.* events a second \(4 in /s);
  expect(result).toMatchObject({ version: 1, simulatedTime: 10907.5e-9, messages: 1, bytes: 4 });
  expect(result.ranks).toMatchObject([
    { rank: 0, finishTime: 3303e-9, computeTime: 1000e-9, communicationTime: 2303e-9, waitTime: 0 },
    { rank: 1, finishTime: 10907.5e-9, computeTime: 0, communicationTime: 2307.5e-9, waitTime: 8600e-9 },
  ]);
});

test("generates a pattern", () => {
  expect(run(["--pattern", "dissemination", "--ranks", 4, "--bytes", "1kB"]).finish).toEqual(Array(4).fill(22988e-9));
});

test.each(["halo-exchange", "overlap"])("examples/%s.goal runs", (name) => {
  expect(run([path.join(root, "examples", `${name}.goal`)]).result.simulatedTime).toBeGreaterThan(0);
});

test.each([
  [[], "no schedule to simulate"],
  [["missing.goal"], "missing.goal: cannot read the schedule"],
  [["s.goal", "-L", "-5"], "-L"],
  [["s.goal", "--report", "s.goal"], "would overwrite"],
  [["--pattern", "disemination", "--ranks", 4], 'Did you mean "dissemination"?'],
  [["--pattern", "alltoall", "--ranks", 1e6], "over the limit"],
  [["bad.goal"], "bad.goal:3: 1 recv is unmatched"],
  [["bad.goal", "--platform", "ethernet-1g"], "bad.goal:3: 1 recv is unmatched"],
])("%j is bad input", (words, message) => {
  const { code, stderr, result } = run(words, { ...ONE, "bad.goal": goal("recv 1b from 0") });
  expect([code, result]).toEqual([2, undefined]);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain("    at ");
});

describe("on a platform", () => {
  const onPlatform = (text, ...words) =>
    run(["s.goal", "--platform", "p.xml", "--cfg=network/model:CM02 network/crosstraffic:no", ...words], {
      "s.goal": text,
      "p.xml": cluster(),
    });
  const near = (times) => times.map((time) => expect.closeTo(time, 9));
  const transfer = (bytes, sharers = 1) => 100e-6 + (sharers * (bytes + 16)) / 1e8;

  test("messages share the link into a rank", () => {
    const send = "send 1000000b to 0";
    const { finish } = onPlatform(goal("recv 1b from -1\nrecv 1b from -1", send, send, ""));
    expect(finish).toEqual(near([...Array(3).fill(transfer(1e6, 2)), 0]));
  });

  test("calcs last their ns, in turn on one cpu and side by side on two, and dependencies carry time", () => {
    const two = "a: calc 3000\nb: calc 4000 cpu 1";
    const { finish } = onPlatform(goal("calc 3000\ncalc 4000", two, `${two}\nb requires a`, `${two}\nb irequires a`));
    expect(finish).toEqual(near([7e-6, 4e-6, 7e-6, 4e-6]));
  });

  test("-S says which sends wait for their recv", () => {
    const text = goal("send 100b to 1", "a: calc 1000000\nb: recv 100b from 0\nb requires a");
    const end = 1e-3 + transfer(100);
    expect(onPlatform(text, "-S", 100).finish).toEqual(near([0, end]));
    expect(onPlatform(text, "-S", 99).finish).toEqual(near([end, end]));
  });
});

test.each([[[]], [["--platform", "ethernet-1g"]]])(
  "--report writes a page that names the schedule, with %j",
  (words) => {
    const { code, stderr, read } = run(["s.goal", "--report", "r.html", ...words], ONE);
    expect(code, stderr).toBe(0);
    expect(read("r.html")).toMatch(/<title>[^<]*s\.goal/);
  },
);
