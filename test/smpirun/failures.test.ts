import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, onTestFinished, test } from "vitest";
import { bin, EXACT, scratch, simulate } from "../support/commands.ts";

const IMPORTS = `import { abort, phantom, sleep, waitAll, world } from "smpi"; const { rank, size } = world;\n`;
const run = (source, options) => simulate(IMPORTS + source, options);

describe("a deadlock", () => {
  test("names each rank's call, peer, tag and line", () => {
    const { code, stdout, stderr, result } = run(`console.log("before");
      await sleep(0.0123);
      await world.send(new Float64Array(100_000), 1 - rank, 42);`);
    expect(stderr).toBe(`smpirun: deadlock at 0.0123 s: 2 ranks wait on each other
  rank 0 on node-0  send(to 1, tag 42, 800 kB)  app.ts:4
  rank 1 on node-1  send(to 0, tag 42, 800 kB)  app.ts:4
A send of 64 KiB or more waits for its receive. Use sendrecv or isend.
`);
    expect([code, stdout, result().status]).toEqual([1, "before\nbefore\n", "deadlock"]);
  });

  test.each([
    [
      "a ring",
      "await world.recv(phantom(1), (rank + size - 1) % size, 3);",
      /ranks 0-999 +recv\(from rank-1, tag 3\) +app\.ts:2/,
    ],
    [
      "a missing sender",
      "if (rank > 0) await world.recv(phantom(1), 0);",
      /ranks 1-999 +recv\(from 0, any tag\).*\nRank 0 has already ended/,
    ],
    [
      "a skipped collective",
      "if (rank !== 7) await world.barrier();",
      /ranks 0-6, 8-999 +barrier\(\)[\s\S]*every rank/,
    ],
    [
      "scattered peers",
      "await waitAll([world.irecv(phantom(1), (rank * 7 + 1) % size, 5)]);",
      /rank 0 .*waitAll\(irecv\(from 1, tag 5\)\)[\s\S]*ranks 2-999/,
    ],
    ["a probe", "await world.probe(0, 9);", /probe\(from 0, tag 9\)/],
    ["a promise", "if (rank === 3) await new Promise(() => {});", /rank 3 .*a promise that nothing settles/],
  ])("in %s is told in a few lines", (_, source, expected) => {
    const { code, stderr } = run(source, { np: 1000 });
    expect(stderr).toMatch(expected);
    expect(stderr.split("\n").length).toBeLessThan(8);
    expect(code).toBe(1);
  });

  test("points at a message with the wrong tag", () => {
    const { stderr } = run(
      "if (rank === 0) await world.send(phantom(1), 1, 7);\nelse await world.recv(phantom(1), 0, 8);",
    );
    expect(stderr).toContain("Rank 0 did send to rank 1 (app.ts:2), but with tag 7");
  });

  test("is found in a loop that polls for a message that never comes", () => {
    const { code, stderr } = run("if (rank === 0) while (!(await world.iprobe(1, 4)));");
    expect(stderr).toMatch(/keep polling.*\n.*iprobe\(from 1, tag 4\) +app\.ts:2/);
    expect(code).toBe(1);
  });
});

test("an exception in an un-awaited main names its rank and line, and ends the job at once", () => {
  const { code, stdout, stderr } = run(
    `async function main() { await sleep(rank);
      if (rank === 2) throw new Error("boom");
      console.log(rank); }
    main();`,
    { np: 4 },
  );
  expect(stderr).toMatch(/rank 2 on node-2 failed at 2 s: .*boom[\s\S]*app\.ts:3/);
  expect(stderr).not.toMatch(/dist|node:internal/);
  expect([code, stdout]).toEqual([1, "0\n1\n"]);
});

test("a truncated receive shows both calls", () => {
  const { code, stderr } = run(
    "if (rank === 0) await world.send(new Int32Array(5), 1);\nelse await world.recv(new Int32Array(4), 0);",
  );
  expect(stderr).toMatch(
    /MPI_ERR_TRUNCATE[\s\S]*rank 0 sent Int32Array\(5\).*app\.ts:2\n.*rank 1 expects Int32Array\(4\).*app\.ts:3/,
  );
  expect(code).toBe(1);
});

test("messages and requests left over are warned of, even under -quiet", () => {
  const { code, stderr } = run(
    "if (rank === 0) await world.send(phantom(8), 1, 5);\nelse world.irecv(phantom(8), 0, 6);",
    { flags: ["-quiet"] },
  );
  expect(stderr).toMatch(/1 message was sent but never received\n.*send\(to 1, tag 5, 8 B\) +app\.ts:2/);
  expect(stderr).toMatch(/1 request was left pending.*\n.*irecv\(from 0, tag 6.*app\.ts:3/);
  expect(code).toBe(0);
});

test.each([
  ["process.exit(3)", 3, /rank 1 on node-1 exited with code 3/],
  ["process.exit(256)", 1, /exited with code 256/],
  ["abort(5)", 5, /rank 1 on node-1 called abort\(5\)/],
])("%s ends the job", (call, expected, message) => {
  const { code, stderr } = run(`if (rank === 1) ${call}; await world.barrier();`);
  expect([code, stderr]).toEqual([expected, expect.stringMatching(message)]);
});

test.each([
  ["between calls", "for (;;) await sleep(1);", /rank 0 on node-0 +sleep\(\) +app\.ts:4/],
  [
    "in an endless loop",
    "for (;;);",
    /rank 0 on node-0 +runs its own code +after barrier at app\.ts:2[\s\S]*was here\n +at app\.ts:4/,
  ],
])("Ctrl-C %s shows what each rank was doing", async (_, loop, expected) => {
  const source = `await world.barrier();
    if (rank > 0) await world.recv(phantom(1), 0, 1);
    else { await new Promise((go) => setTimeout(go, 1000)); console.log("ready"); ${loop} }`;
  const cwd = scratch({ "app.ts": IMPORTS + source });
  const child = spawn(process.execPath, [bin.smpirun, "-np", "8", ...EXACT, "app.ts"], { cwd });
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  const [code] = await once(child, "close");
  expect(stderr).toMatch(expected);
  expect(stderr).toMatch(/ranks 1-7 +recv\(from 0, tag 1\) +app\.ts:3/);
  expect(code).toBe(130);
});

describe("a job that cannot fit", () => {
  const limited = (source, np) => run(source, { np, env: { SMPI_MEMORY: "300MB" } });

  test.each([
    ["by its rank count", "", 1_000_000, /1,000,000 ranks cannot fit/],
    ["by its heap", "const kept = []; for (;;) kept.push({ n: kept.length });", 1, /ran out of memory/],
    [
      "by its arrays",
      "const kept = new Uint8Array(2e7).fill(1); await world.barrier(); console.log(kept[0]);",
      500,
      /memory/,
    ],
  ])("%s is told what would help", (_, source, np, expected) => {
    const { code, stderr } = limited(source, np);
    expect(stderr).toMatch(expected);
    expect(stderr).toContain("sharedMalloc");
    expect(stderr).not.toContain("FATAL");
    expect(code).toBe(2);
  });
});
