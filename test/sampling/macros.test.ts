import { describe, expect, it } from "vitest";
import { simulate } from "../support/commands.ts";

const ONE_GIGAFLOP = `<?xml version="1.0"?><platform version="4.1">
<cluster id="c" prefix="n" suffix="" radical="0-3" speed="1Gf" bw="1GBps" lat="1us"/></platform>`;
const onPlatform = (flags = [], files = {}) => ({
  flags: ["-platform", "p.xml", ...flags],
  files: { "p.xml": ONE_GIGAFLOP, ...files },
});

const COUNTING = `
import { SUM, sampleDelay, sampleFlops, sampleGlobal, sampleLocal, world, wtime } from "smpi";
const runs = [0, 0, 0, 0];
for (let i = 0; i < 20; i++) {
  sampleLocal({ iterations: 3 }, () => { runs[0]++; });
  sampleGlobal({ iterations: 6, threshold: 0.1 }, () => { runs[1]++; });
  sampleFlops(1e8, () => { runs[2]++; });
  sampleDelay(0.5, () => { runs[3]++; });
}
const time = wtime().toFixed(6);
const totals = new Int32Array(4);
await world.reduce(Int32Array.from(runs), totals, SUM);
if (world.rank === 0) console.log(totals.join(), time);`;

describe("the sampling macros", () => {
  it("run their blocks as often as asked, and charge what is stated", () => {
    const run = simulate(COUNTING, { np: 4, ...onPlatform(["--cfg=smpi/host-speed:2Gf"]) });
    expect(run.lines).toEqual(["12,6,0,0 22.000000"]);
    expect(run.result().sampling.map(({ site, runs, skips }) => [site, runs, skips])).toEqual([
      ["app.ts:5", 12, 68],
      ["app.ts:6", 6, 74],
      ["app.ts:7", 0, 80],
      ["app.ts:8", 0, 80],
    ]);
    expect(run.stderr).toContain("computed values are not reliable");
    expect(run.stderr).toMatch(/runs +skips +mean +spread\n +app.ts:5 +sampleLocal +12 +68/);
  });

  it("all run their blocks with smpi/sampling:no", () => {
    const run = simulate(COUNTING, { np: 4, flags: ["--cfg=smpi/sampling:no"] });
    expect(run.lines).toEqual(["80,80,80,80 0.000000"]);
    expect(run.stderr).not.toContain("not reliable");
  });

  it("keep call sites apart, by whatever name they are called", () => {
    const { lines } = simulate(
      `import * as mpi from "smpi";
      import { sampleLocal as local } from "smpi";
      import { again } from "./again.ts";
      const runs = [0, 0, 0, 0, 0];
      function passed(macro) {
        macro({ iterations: 4 }, () => { runs[3]++; });
        macro({ iterations: 5 }, () => { runs[4]++; });
      }
      for (let i = 0; i < 9; i++) {
        local({ iterations: 1 }, () => { runs[0]++; });
        mpi.sampleLocal({ iterations: 2 }, () => { runs[1]++; });
        again({ iterations: 3 }, () => { runs[2]++; });
        passed(local);
      }
      console.log(runs.join());`,
      { np: 1, files: { "again.ts": 'export { sampleLocal as again } from "smpi";' } },
    );
    expect(lines).toEqual(["1,2,3,4,5"]);
  });

  it("replay what a nested macro charges", () => {
    const { lines } = simulate(
      `import { sampleFlops, sampleLocal, wtime } from "smpi";
      for (let i = 0; i < 10; i++) sampleLocal({ iterations: 2 }, () => sampleFlops(1e9, () => {}));
      console.log(wtime().toFixed(6));`,
      { np: 1, ...onPlatform() },
    );
    expect(lines).toEqual(["10.000000"]);
  });

  it("charge the reported mean for every skip", () => {
    const run = simulate(
      `import { sampleLocal } from "smpi";
      const cells = new Float64Array(1e6);
      for (let i = 0; i < 1e5; i++) sampleLocal({ iterations: 4 }, () => { cells.fill(i); });`,
      { np: 1, ...onPlatform(["--cfg=smpi/simulate-computation:yes", "--cfg=smpi/host-speed:1Gf"]) },
    );
    const { sampling, simulatedTime } = run.result();
    const [{ runs, skips, mean }] = sampling;
    expect(runs + skips).toBe(1e5);
    expect(skips).toBeGreaterThan(9e4);
    expect(simulatedTime).toBeGreaterThanOrEqual(0.99 * skips * mean);
  });

  it.each([
    ["an await", "async () => {\nawait world.barrier(); }", 2, "app.ts:4: an await"],
    ["a call in the block", "() => {\nworld.isend(data, 0); }", 2, "app.ts:4: isend is an MPI call inside"],
    [
      "a call in a helper",
      "() => post(true)",
      1,
      "isend at app.ts:2 is an MPI call inside the sampled block at app.ts:3",
    ],
    ["a block that is none", "7", 1, "the block must be a function"],
    ["a promise", "() => Promise.resolve()", 1, "must be synchronous"],
  ])("refuse %s", (_, block, code, message) => {
    const run = simulate(
      `import { sampleLocal, world } from "smpi"; const data = new Int32Array(1);
      function post(really) { if (really) world.isend(data, 0); }
      sampleLocal({}, ${block});`,
      { flags: ["--cfg=smpi/sampling:no"] },
    );
    expect(run.stderr).toContain(message);
    expect(run.code).toBe(code);
  });
});

describe("smpi/auto-shared-malloc-thresh", () => {
  const program = `import { world } from "smpi";
    const make = (length) => new Float64Array(length);
    const arrays = [make(1000), make(10), make([0, 0]), new Int32Array(250)];
    if (world.rank === 0) for (const array of arrays) array[1] = 7;
    await world.barrier();
    if (world.rank === 1) console.log(arrays.map((array) => array.length + ":" + array[1]).join());`;
  const flags = ["--cfg=smpi/auto-shared-malloc-thresh:1kB"];

  it("folds the arrays above it, and lists their sites", () => {
    const run = simulate(program, { flags });
    expect(run.lines).toEqual(["1000:7,10:0,2:0,250:0"]);
    expect(run.result().folding).toEqual([{ site: "app.ts:2", arrays: 2, bytes: 16000, largest: 8000 }]);
    expect(run.stderr).toContain("computed values are not reliable");
  });

  it("yields to smpi/shared-malloc:no", () => {
    const run = simulate(program, { flags: [...flags, "--cfg=smpi/shared-malloc:no"] });
    expect(run.lines).toEqual(["1000:0,10:0,2:0,250:0"]);
  });
});
