import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { cluster } from "../simulator/platforms.ts";
import { bin, EXACT, scratch, simulate, smpirun } from "../support/commands.ts";
import { IMPORTS, report, ring, star } from "./support.ts";

const LARGE = ring({ bytes: 1e6 });

describe("one slow rank is named", () => {
  test("when it has more work", () => {
    const { headline, answer } = report(ring({ flops: "rank === 3 ? 3e7 : 1e7" }));
    expect(headline).toMatch(/^Rank 3 on node-3 holds the run back: its computation at app\.ts:4 takes/);
    expect(answer).toContain("3 times the work");
  });

  test("when its host is slow", () => {
    const { headline, answer } = report(ring({ flops: "1e7" }), { platform: star({ speed: "500Mf" }) });
    expect(headline).toMatch(/^Rank 4 on h4 holds/);
    expect(answer).toContain("Its host runs at 500 Mf, and a typical one at 1 Gf.");
    expect(answer).not.toContain("times the work");
  });

  test("through collectives, among thousands of ranks", () => {
    const source = `${IMPORTS}for (let i = 0; i < 2; i++) { await compute(rank === 1777 ? 2e8 : 1e8); await world.allreduceValue(1, SUM); }`;
    const { headline, page } = report(source, { np: 2500 });
    expect(headline).toMatch(/^Rank 1777 on/);
    expect(page).toContain("of 2,500 ranks are shown");
    expect(page).toContain('data-tip="Rank 1777 on');
  });

  test.each([
    ["it is a late receiver", "if (rank) await world.ssend(data, 0); else await world.recv(data);"],
    [
      "its peer polls",
      "if (rank) for (const r = world.irecv(data); !(await r.test()); ); else await world.send(data, 1);",
    ],
    [
      "its peer probes",
      "if (rank) { while (!(await world.iprobe())); await world.recv(data); } else await world.send(data, 1);",
    ],
  ])("when %s", (_, exchange) => {
    const source = `${IMPORTS}const data = new Uint8Array(8); if (!rank) await compute(1e9); ${exchange} if (rank) await compute(1e7);`;
    expect(report(source, { np: 2 }).headline).toMatch(/^Rank 0 on/);
  });

  test("with the rank that shares its core", () => {
    const { headline, answer } = report(ring({ flops: "1e7" }), { platform: star(), np: 7 });
    expect(headline).toMatch(/^Ranks 0, 6 hold/);
    expect(answer).toContain("h0 has 2 ranks for 1 core");
  });
});

describe("one slow link is named", () => {
  test.each([
    ["bandwidth", LARGE, { bandwidth: "10MBps" }, /^Link l4 holds the run back: its bandwidth/],
    ["bandwidth, on a fat pipe", LARGE, { bandwidth: "10MBps", sharing_policy: "FATPIPE" }, /^Link l4 .* bandwidth/],
    ["latency", ring(), { latency: "5ms" }, /^Link l4 holds the run back: its latency/],
  ])("for its %s", (_, source, odd, expected) => {
    expect(report(source, { platform: star(odd) }).headline).toMatch(expected);
  });

  test("for the TCP window", () => {
    const flags = ["--cfg=network/TCP-gamma:16384", "--cfg=network/model:CM02"];
    expect(report(LARGE, { platform: star({ latency: "5ms" }), flags }).headline).toMatch(/^Link l4 .* TCP window/);
  });

  test.each([4, 100])("when it is a wide backbone that %i ranks share", (np) => {
    const platform = cluster('bb_bw="150MBps" bb_lat="0"').replace("0-3", "0-99");
    expect(report(LARGE, { platform, np }).headline).toMatch(/^Link c_backbone holds the run back: its bandwidth/);
  });

  test("when all send to one rank", () => {
    const source = `${IMPORTS}const block = () => new Uint8Array(1e6);
      if (rank === 2) await waitAll([1, 2, 3, 4, 5].map(() => world.irecv(block()))); else await world.send(block(), 2);`;
    expect(report(source, { platform: star() }).headline).toMatch(/^Link l2 holds/);
  });
});

describe("nobody is blamed", () => {
  test.each([
    ["even work", ring({ flops: "1e7 + 1e4 * rank" }), 6, /^Computation .* share it evenly/],
    ["a delay that moves", ring({ flops: "rank === round % size ? 1e7 : 1e5", rounds: 8 }), 6, /in turn/],
    ["large messages", LARGE, 6, /^Bandwidth .* no single link stands out/],
    ["large messages between two ranks", LARGE, 2, /^Bandwidth .* no single link stands out/],
    ["small messages", ring({ flops: "0" }), 6, /^Latency .* no single link stands out/],
    ["a run that does nothing", IMPORTS, 1, /no simulated time/],
  ])("for %s", (_, source, np, expected) => {
    const { headline, answer } = report(source, { np });
    expect(headline).toMatch(expected);
    expect(answer).not.toContain("the run back");
  });
});

test("a sleep is told from a computation during which timers fire", () => {
  const source = `${IMPORTS}const timer = setInterval(() => {}, 10); await compute(3e8); clearInterval(timer);
    if (rank === 1) await sleep(0.7);`;
  const { headline, answer } = report(source, { np: 2 });
  expect(headline).toBe("Sleeps and timers on rank 1 take 70% of the critical path.");
  expect(answer).toContain("Computation 30%");
});

test.each([
  ["a deadlock", "await world.recv(new Uint8Array(1), 1 - rank);", "Ranks 0-1: the recv at app.ts:2 had not completed"],
  ["an exception", 'if (rank) throw new Error("no"); await world.barrier();', "did not end"],
])("the page is written after %s, and says so", (_, ending, expected) => {
  const { code, headline, answer } = report(`${IMPORTS}await compute(1e9); ${ending}`, { np: 2 });
  expect(code).toBe(1);
  expect(headline).toMatch(/^The run did not finish/);
  expect(answer).toContain("Cut short at 1 s");
  expect(answer).toContain(expected);
});

test("the page is written after Ctrl-C in an endless loop", async () => {
  const ending = 'if (rank) await world.barrier(); else { await sleep(1); console.log("ready"); for (;;); }';
  const cwd = scratch({ "app.ts": IMPORTS + ending });
  const child = spawn(process.execPath, [bin.smpirun, "-np", "3", ...EXACT, "-report", "run.html", "app.ts"], { cwd });
  onTestFinished(() => child.kill("SIGKILL"));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(130);
  expect(readFileSync(path.join(cwd, "run.html"), "utf8")).toContain("Ranks 1-2: the barrier at app.ts:2 had not");
});

test("under LogGOPS, a slow rank is named and no link is", () => {
  const flags = ["--cfg=network/model:LogGOPS"];
  const { headline, page } = report(ring({ flops: "rank === 3 ? 3e7 : 1e7", bytes: 2e5 }), { flags });
  expect(headline).toMatch(/^Rank 3 on .* takes [89]\d%/);
  expect(page).toContain("The LogGOPS model has no links.");
  expect(report(ring({ flops: "0", bytes: 1e4 }), { flags }).headline).toMatch(/^(Messages|The overheads)/);
});

test("a replay names the slow rank, however many lines its trace has", () => {
  const flags = ["-trace-ti", "-trace-file", "trace.txt"];
  const { folder } = simulate(ring({ flops: "rank === 3 ? 3e7 : 1e7", rounds: 300 }), { np: 6, flags });
  expect(smpirun(["-replay", "trace.txt", "-report", "run.html"], { cwd: folder }).code).toBe(0);
  const page = readFileSync(path.join(folder, "run.html"), "utf8");
  expect(page).toContain("<h1>Rank 3 on node-3 holds the run back: its computation takes 100%");
  expect(page).toContain("Past the first 2,000 sites");
});

test("a report changes no prediction", () => {
  const source = ring({ bytes: 1e5, flops: "1e5 * rank" });
  expect(report(source).result()).toEqual(simulate(source, { np: 6 }).result());
});
