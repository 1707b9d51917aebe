import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { formatSchedule, parseSchedule } from "../../src/check/search/schedule.ts";
import { bin, node, scratch, smpi } from "../support/commands.ts";
import { check, checkBody, program } from "./support.ts";

const RACE = "examples/race.ts";

function run(body, ...words) {
  return smpi(["check", "-np", 2, "app.ts", ...words], { cwd: scratch({ "app.ts": program(body) }) });
}

describe("the classic race", () => {
  test("is found silently, told in source lines, and replayed with output, also under a debugger", () => {
    const found = smpi(["check", "-np", 4, RACE]);
    expect([found.code, found.stdout]).toEqual([1, ""]);
    expect(found.stderr).toMatch(/> 2\. +rank 0 +examples\/race.ts:13 .* rank 3 \(sendValue at examples\/race.ts:19\)/);
    expect(found.stderr).toMatch(/The choice that mattered is 2\. An execution passes in which .* rank 2/);
    const words = /with its output: smpi (.*)/.exec(found.stderr)[1].split(" ");
    for (const flags of [[], ["--inspect-port=0"]]) {
      const { code, stdout, stderr } = node([...flags, bin.smpi, ...words]);
      expect([code, stdout]).toEqual([1, "0 1 9 4\n"]);
      expect(stderr).toContain("9 is not 2 squared");
    }
  });

  test.each([
    [2, 1],
    [4, 6],
    [6, 120],
  ])("once fixed, takes (p - 1)! executions in each mode on %i ranks", async (np, count) => {
    const { code, report } = await check("-np", np, RACE, "fixed");
    expect(code).toBe(0);
    expect([...report.matchAll(/(\w+) buffering: (\d+)/g)].map(([, mode, n]) => [mode, Number(n)])).toEqual([
      ["zero", count],
      ["infinite", count],
    ]);
    expect(report).toContain(np === 2 ? "is deterministic" : "the receives of rank 0 vary. It is send-deterministic");
  });

  test("names the choice that mattered also when the first execution fails", async () => {
    const body =
      "if (rank) await world.send(cell, 0); else { assert((await world.recv(cell)).source === 2); await world.recv(cell); }";
    expect((await checkBody(body, 3)).report).toMatch(/mattered is 1\. An execution passes in which .* rank 2/);
  });
});

describe("bounds", () => {
  test.each([
    ["--max-executions", 11, 3],
    ["--max-executions", 12, 0],
    ["--max-depth", 5, 3],
    ["--max-depth", 6, 0],
  ])("%s %i gives exit %i", async (flag, value, code) => {
    const result = await check("-np", 4, flag, value, RACE, "fixed");
    expect(result.code, result.report).toBe(code);
    expect(result.report).toMatch(code === 0 ? /is complete/ : new RegExp(`^incomplete: .*${flag} ${value}`));
  });

  test("--timeout ends a long search, which shows progress", () => {
    const { code, stderr } = smpi(["check", "-np", 14, "--timeout", 2.5, RACE, "fixed"]);
    expect(code).toBe(3);
    expect(stderr).toMatch(/executions? in \d+ s[\s\S]*incomplete: --timeout 2.5 s ran out/);
  });

  const ENDLESS = "await world.barrier();\nif (rank === 1) for (;;);";

  test("--timeout ends a loop with no MPI call, and names its rank", () => {
    const { code, stderr } = run(ENDLESS, "--timeout", 1);
    expect(code).toBe(3);
    expect(stderr).toMatch(/rank 1 has made no MPI call for \d+ s since app.ts:1/);
  });

  test("so does Ctrl-C", async () => {
    const cwd = scratch({ "app.ts": program(ENDLESS) });
    const child = spawn(process.execPath, [bin.smpi, "check", "-np", "2", "app.ts"], { cwd });
    let stderr = "";
    child.stderr.on("data", (chunk) => {
      if (stderr === "") child.kill("SIGINT");
      stderr += chunk;
    });
    expect(await once(child, "close")).toEqual([130, null]);
    expect(stderr).toContain("incomplete: interrupted, while rank 1");
  });
});

describe("the program", () => {
  test.each([
    ["its tags", "await world.sendrecv(cell, 1 - rank, randomInt(1e6), new Int32Array(1));", /once made sendrecv/],
    [
      "its values",
      "if (rank) await world.sendValue(randomInt(1e9), 0); else await world.recvValue();",
      /different data/,
    ],
  ])("is reported when %s do not repeat", async (_, body, pattern) => {
    const { code, report } = await checkBody(`import { randomInt } from "node:crypto"; ${body}`, 2);
    expect(report).toMatch(/does not repeat itself/);
    expect(report).toMatch(pattern);
    expect(code).toBe(2);
  });

  test("may read files, Math.random and the clock, and gets its own arguments", () => {
    const body = `import { readFile } from "node:fs/promises";
      const text = await readFile(process.argv[1], "utf8");
      await world.allgatherValue([text.length, Math.random(), Date.now()]);
      assert.deepEqual(process.argv.slice(2), ["-np", "--timeout"]);`;
    const { code, stderr } = run(body, "--", "-np", "--timeout");
    expect(code, stderr).toBe(0);
  });

  test("fails on a rejection that nothing handles", () => {
    const { code, stderr } = run(`if (rank === 1) void (async () => { await sleep(1); throw new Error("lost"); })();`);
    expect([code, stderr]).toEqual([1, expect.stringContaining("rank 1 failed: Error: lost")]);
  });
});

describe("bad usage", () => {
  test.each([
    [[RACE], /number of ranks is missing/],
    [["-np", 0, RACE], /whole number from 1/],
    [["-np", 5000, RACE], /1 to 1,024 ranks/],
    [["-np", 2, "--buffering", "some", RACE], /zero, infinite, mixed, all/],
    [["-np", 2, "--timeout", "0", RACE], /above 0/],
    [["-np", 2, "--cfg=smpi/bcast:nothing", RACE], /unknown bcast algorithm/],
    [["-np", 2, "missing.ts"], /missing.ts/],
    [["--replay", "nonsense", RACE], /not a schedule/],
    [["-np", 3, "--replay", "4:zero:0", RACE], /is for 4 ranks/],
    [["--replay", "4:zero:7", RACE], /does not fit/],
  ])("%j", (words, pattern) => expect(check(...words)).rejects.toThrow(pattern));

  test("exits with 2 and no stack trace", () => {
    const { code, stderr } = smpi(["check", "-np", 2, "missing.ts"]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/^smpi check: missing.ts: /);
    expect(stderr).not.toContain("    at ");
  });
});

test.each(["4:zero", "3:mixed:1.L.0x5.2.2", "2:infinite:c3.8", "2:zero:1:c3"])("the schedule %s reads back", (text) => {
  expect(formatSchedule(parseSchedule(text))).toBe(text);
});
