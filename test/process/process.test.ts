import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { EXACT, scratch, simulate, smpirun } from "../support/commands.ts";
import { expectSameAsNode, linesOf } from "../transform/as-node.ts";

test("console, streams, timers and exit handlers behave as Node's", () => {
  expectSameAsNode(
    "app.mjs",
    {
      "app.mjs": `
      import { writeSync } from "node:fs";
      import { readFile } from "node:fs/promises";
      import { Readable } from "node:stream";
      import { pipeline } from "node:stream/promises";
      import timers from "node:timers";
      import { setTimeout as delay, setInterval as ticks } from "node:timers/promises";
      import { parseArgs, promisify } from "node:util";
      const { log } = console;
      log(parseArgs({ options: { size: { type: "string" } } }).values);
      log("%s=%d", "a", 1, { deep: { list: [1n] } }, new Float64Array(2));
      console.group("group"); console.table([{ x: 1 }]); console.count(); console.count(); console.groupEnd();
      process.stdout.write("par"); process.stdout.write(Buffer.from("tial\\n")); writeSync(1, "direct\\n");
      await pipeline(Readable.from(["pi", "ped\\n"]), process.stdout, { end: false });
      log((await readFile(new URL(import.meta.url), "utf8")).length);
      process.on("exit", (code) => log("exit", code));
      process.on("unhandledRejection", (error) => log("rejected", error.message));
      process.once("uncaughtException", (error) => log("caught", error.message));
      await new Promise((resolve) => process.nextTick(resolve));
      let n = 0;
      await new Promise((resolve) => {
        const interval = setInterval((step) => { n += step; if (n === 6) resolve(clearInterval(interval)); }, 1, 2);
      });
      clearTimeout(+timers.setTimeout(() => log("cancelled"), 1));
      setTimeout(() => log("kept alive for nothing"), 1e6).unref();
      log(n, await delay(1, "value"), await promisify(setTimeout)(1, "promisified"));
      for await (const tick of ticks(1, "tick")) { log(tick); break; }
      await delay(1e6, 0, { signal: AbortSignal.timeout(1) }).catch((error) => log(error.name));
      setImmediate(() => { throw new Error("in a timer"); });
      await delay(20);
      (async () => { throw new Error("in a promise"); })();
      setTimeout(() => log("after the module's end"), 20);`,
    },
    { args: ["--size", "3"] },
  );
});

test("clocks and timers follow simulated time", () => {
  const run = simulate(`
    import { performance as imported } from "node:perf_hooks";
    import { sleep, world, wtime } from "smpi";
    const start = process.hrtime();
    console.time("both");
    performance.mark("start");
    await sleep(world.rank + 0.5);
    await new Promise((resolve) => setTimeout(resolve, 3_600_000));
    console.log(wtime(), new Date(), Date.now() % 1e4, performance.now(), imported.now(), process.uptime());
    console.log(process.hrtime(start), process.hrtime.bigint(), performance.measure("all", "start").duration);
    console.timeEnd("both");`);
  expect(run.lines.slice(3), run.stderr).toEqual([
    "3601.5 2000-01-01T01:00:01.500Z 1500 3601500 3601500 3601.5",
    "[ 3601, 500000000 ] 3601500000000n 3601500",
    "both: 3601.5 s",
  ]);
});

test("Math.random is uniform, and depends on the seed and the rank alone", () => {
  const program = `
    const { random } = Math;
    const first = Math.random(), bins = new Array(10).fill(0);
    for (let i = 0; i < 1e5; i++) bins[Math.floor(random() * 10)]++;
    console.log(first, bins.reduce((sum, n) => sum + (n - 1e4) ** 2 / 1e4, 0));`;
  const { folder, lines } = simulate(program, { np: 4 });
  const rerun = (...flags) => smpirun([...flags, ...EXACT, "app.ts"], { cwd: folder }).lines;
  expect(rerun("-np", 2)).toEqual(lines.slice(0, 2));
  const rows = [...lines, ...rerun("-np", 4, "--cfg=smpi/seed:12345")].map((line) => line.split(" ").map(Number));
  expect(new Set(rows.map(([first]) => first)).size).toBe(8);
  // The 99.99th percentile of chi-squared with 9 degrees of freedom.
  for (const [, chiSquared] of rows) expect(chiSquared).toBeLessThan(33.7);
});

test("only rank 0 reads stdin, even when it is the last to try", () => {
  const cwd = scratch({
    "app.ts": `
      import fs from "node:fs";
      import { createInterface } from "node:readline";
      import { sleep, world } from "smpi";
      async function join(parts, end) {
        let text = "";
        for await (const part of parts) { text += part + end; await sleep(0); }
        return text;
      }
      const ways = {
        file: () => (world.rank ? fs.promises.readFile("/dev/stdin", "utf8") : fs.readFileSync(0, "utf8")),
        descriptor: () => fs.readFileSync(0, "utf8"),
        stream: () => join(process.stdin, ""),
        lines: () => join(createInterface({ input: process.stdin }), "\\n"),
      };
      await sleep(1 - world.rank);
      console.log(world.rank, JSON.stringify(await ways[process.argv[2]]()));`,
  });
  for (const way of ["file", "descriptor", "stream", "lines"]) {
    const run = smpirun(["-np", 2, ...EXACT, "app.ts", way], { cwd, input: "one\ntwo\n" });
    expect(run.lines, way + run.stderr).toEqual(['1 ""', '0 "one\\ntwo\\n"']);
  }
});

describe("ending", () => {
  test("process.exit(0) stops its rank wherever it is called, and no other", () => {
    const program = `
      import { mkdirSync, readFile } from "node:fs";
      import { sleep, world } from "smpi";
      const survive = () => mkdirSync("survived");
      async function quit() { process.exit(); }
      process.on("exit", () => console.log("exit", world.rank));
      const ways = [
        () => { try { process.exit(0); } catch { survive(); } finally { survive(); } },
        () => { quit(); survive(); },
        () => quit().catch(survive).finally(survive),
        () => sleep(1).then(() => process.exit(0)).catch(survive),
        () => { setTimeout(survive, 5); setTimeout(process.exit, 1); return sleep(1); },
        () => new Promise(() => readFile("app.ts", () => process.exit(0))),
        async () => { void (async () => { await null; survive(); })(); process.exit(0); },
        () => { new Promise(() => process.exit(0)); survive(); },
      ];
      if (world.rank < ways.length) { await ways[world.rank](); survive(); }
      await sleep(5);
      console.log("last");`;
    const run = simulate(program, { np: 9 });
    expect(run.code, run.stderr).toBe(0);
    expect(run.lines.toSorted()).toEqual([...Array.from({ length: 9 }, (_, rank) => `exit ${rank}`), "last"]);
    expect(existsSync(`${run.folder}/survived`)).toBe(false);
  });

  test("another code ends the job with that code", () => {
    const { folder } = simulate(`
      import { abort, sleep, world } from "smpi";
      const ways = {
        exit: () => process.exit(7),
        abort: () => abort(9),
        exitCode: () => { process.exitCode = 5; },
        handler: () => process.on("exit", () => { process.exitCode = 4; }),
      };
      console.log("before");
      if (world.rank === 0) await sleep(1).then(() => console.log("after"));
      else try { ways[process.argv[2]]?.(); } catch { console.log("caught"); }`);
    for (const [way, code] of Object.entries({ exit: 7, abort: 9, exitCode: 5, handler: 4 })) {
      const run = smpirun(["-np", 2, ...EXACT, "app.ts", way], { cwd: folder });
      expect({ way, code: run.code, lines: run.lines }).toEqual({ way, code, lines: ["before", "before"] });
    }
  });
});

test("-tag-output tags every line, and never mixes two ranks in one", () => {
  const program = `
    import { sleep, world } from "smpi";
    console.log("a\\nb");
    console.error("é");
    process.stdout.write(Buffer.from("open é"));
    await sleep(1);
    process.stdout.write("\\n");`;
  const run = simulate(program, { flags: ["-tag-output"] });
  for (const rank of [0, 1]) {
    expect(linesOf(run, rank).filter(Boolean)).toEqual(["a", "b", "open é"]);
    expect(run.stderr).toContain(`[${rank}] é\n`);
  }
});
