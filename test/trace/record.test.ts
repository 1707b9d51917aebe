import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { bin, EXACT, root, scratch, simulate, smpirun } from "../support/commands.ts";
import { cluster, hasTool, replayFile, resultOf } from "./support.ts";

const EVERYTHING = path.join(root, "test/trace/programs/everything.ts");
const UNTIMED = "--cfg=smpi/simulate-computation:no";
const LIST = "smpi_simgrid.txt";
const SIMGRID = "/usr/bin/smpirun";

const linesOf = (folder, rank) => readFileSync(path.join(folder, `${LIST}_files/rank-${rank}.txt`), "utf8").split("\n");

describe("recording, then replaying", () => {
  const overheads = ["os:0:3e-5:1e-9", "ois:0:2e-5:1e-9", "or:0:4e-5:1e-9", "wtime:1e-5", "init:0.01"];
  test.each([
    ["the defaults", [UNTIMED]],
    ["timed computation", ["--cfg=smpi/host-speed:1Gf"]],
    ["overheads", [UNTIMED, ...overheads.map((setting) => `--cfg=smpi/${setting}`)]],
    [
      "SimGrid's collectives, early messages and a final barrier",
      [
        UNTIMED,
        "--cfg=smpi/coll-selector:simgrid",
        "--cfg=smpi/async-small-thresh:4000",
        "--cfg=smpi/barrier-finalization:yes",
      ],
    ],
  ])("gives each rank its on-line time with %s", (_, flags) => {
    const folder = scratch({ "cluster.xml": cluster() });
    const online = resultOf(folder, ["-np", 5, ...flags, "-trace-ti", EVERYTHING]);
    const replayed = resultOf(folder, [...flags, "-replay", LIST]);
    for (const { rank, finishTime } of online.ranks)
      expect(replayed.ranks[rank].finishTime / finishTime).toBeCloseTo(1, 5);
    // Each rank cancels one send.
    expect(replayed.messages).toBe(online.messages - 5);
  });

  test("a loop of tests is as long as the replay's platform needs", async () => {
    const source = `import { phantom, world } from "smpi";
      const request = world.rank === 0 ? world.isend(phantom(1e7), 1) : world.irecv(phantom(1e7), 0);
      while (!(await request.test()));`;
    const fast = cluster({ bw: "10GBps", lat: "1us" });
    const folder = scratch({ "cluster.xml": cluster(), "fast.xml": fast, "app.ts": source });
    const slow = resultOf(folder, ["-np", 2, ...EXACT, "-trace-ti", "app.ts"]);
    const online = resultOf(folder, ["-np", 2, ...EXACT, "-platform", "fast.xml", "app.ts"]);
    const { finish } = await replayFile(path.join(folder, LIST), { platform: fast });
    expect(finish[1]).toBeCloseTo(online.simulatedTime, 9);
    expect(finish[1]).toBeLessThan(slow.simulatedTime / 10);
  });

  test.each([[UNTIMED], ["--cfg=smpi/cpu-threshold:0"]])(
    "extrapolation rebuilds collectives on values (%s)",
    async (flag) => {
      const source = `import { SUM, world } from "smpi";
      await world.bcastValue("x".repeat(5000), 1);
      await world.allreduceValue(0.5, SUM);
      await world.gatherValue(0.5);`;
      const { folder } = simulate(source, { flags: ["--cfg=smpi/simulate-computation:yes", flag, "-trace-ti"] });
      const full = simulate(source, { np: 12 }).result();
      const grown = await replayFile(path.join(folder, LIST), { extrapolate: 6 });
      expect(grown.messages).toBe(full.messages);
      expect(grown.bytes / full.bytes).toBeCloseTo(1, 2);
    },
  );
});

describe("the files", () => {
  const ordinary = `import { compute, phantom, SUM, waitAll, world } from "smpi";
    const other = 1 - world.rank;
    await compute(1.5e6);
    if (world.rank === 0) await world.send(new Float64Array(10), 1, 7);
    else await world.recv(new Float64Array(99));
    await waitAll([world.irecv(phantom(1e6), other, 2), world.isend(phantom(1e6), other, 2)]);
    await world.bcast(new Int32Array(3), 1);
    await world.allreduce(new Float64Array(4), new Float64Array(4), SUM);`;

  test("hold plain SimGrid actions for an ordinary program", () => {
    const { folder } = simulate(ordinary, { flags: ["-trace-ti"] });
    expect(readFileSync(path.join(folder, LIST), "utf8")).toBe(`${LIST}_files/rank-0.txt\n${LIST}_files/rank-1.txt\n`);
    const actions = ["init", "compute 1500000", "recv 0 7 80 6", "irecv 0 2 1000000 6", "isend 0 2 1000000 6"];
    actions.push("waitall 2", "bcast 3 1 1", "allreduce 4 0 0", "finalize");
    expect(linesOf(folder, 1)).toEqual([...actions.map((action) => `1 ${action}`), ""]);
  });

  test.skipIf(!hasTool(SIMGRID))("are replayed by SimGrid, whatever the program does", () => {
    const folder = scratch({ "cluster.xml": cluster() });
    const flags = ["-np", 4, UNTIMED, "--cfg=smpi/coll-selector:simgrid", "-trace-ti", EVERYTHING];
    const theirs = () => {
      const words = ["-np", "4", "-platform", "cluster.xml", "-replay", LIST];
      const { stderr } = spawnSync(SIMGRID, words, { cwd: folder, encoding: "utf8" });
      expect(stderr).toContain("Simulation time");
      return Number(/Simulation time (\S+)/.exec(stderr)[1]);
    };
    const { simulatedTime } = resultOf(folder, [...flags, "polling", "clocks", "longLivedReceive"]);
    expect(theirs() / simulatedTime).toBeCloseTo(1, 3);
    // SimGrid takes every send for a standard one, and every collective for a blocking one.
    const whole = resultOf(folder, flags);
    expect(Math.abs(theirs() / whole.simulatedTime - 1)).toBeLessThan(0.15);
  });

  test("replay a deadlock, which then names their lines", () => {
    const { code, folder } = simulate(
      `import { phantom, world } from "smpi";
      await world.barrier();
      await world.send(phantom(1e6), 1 - world.rank);`,
      { flags: ["-trace-ti"] },
    );
    expect(code).toBe(1);
    const replay = smpirun(["-replay", LIST], { cwd: folder });
    expect(replay.code).toBe(1);
    expect(replay.stderr).toMatch(/deadlock.*rank-1\.txt:3/s);
  });

  test("do not make a replay wait for what the program left", async () => {
    const run = simulate(
      `import { phantom, world } from "smpi";
      world.irecv(phantom(8), 0, 5);
      if (world.rank === 0) world.isend(phantom(1e6), 1);
      else await world.recv(phantom(1e6), 0, 0);`,
      { flags: ["-trace-ti"] },
    );
    expect((await replayFile(path.join(run.folder, LIST))).finish[0]).toBe(0);
  });

  test("need few descriptors, and replace a larger trace", async () => {
    const folder = scratch({ "app.ts": `import { world } from "smpi"; await world.barrier();` });
    const limited = (...words) =>
      spawnSync("sh", ["-c", 'ulimit -n 100; exec "$@"', "sh", process.execPath, bin.smpirun, ...words], {
        cwd: folder,
      });
    expect(limited("-np", "500", ...EXACT, "-trace-ti", "app.ts").status).toBe(0);
    expect(limited("-replay", LIST).status).toBe(0);
    // A run that never starts leaves the trace as it was.
    expect(limited("-np", "2", "-trace-ti", "--cfg=smpi/bcast:nothing", "app.ts").status).toBe(2);
    expect(readdirSync(path.join(folder, `${LIST}_files`))).toHaveLength(500);
    expect(limited("-np", "2", ...EXACT, "-trace-ti", "app.ts").status).toBe(0);
    expect(readdirSync(path.join(folder, `${LIST}_files`))).toEqual(["rank-0.txt", "rank-1.txt"]);
  });
});
