import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { EXACT, simulate, smpirun } from "../support/commands.ts";
import { describeEachMpi } from "./mpi.ts";

const MIXED = `
  import { compute, SUM, waitAll, world } from "smpi";
  const { rank, size } = world;
  const [next, previous] = [(rank + 1) % size, (rank + size - 1) % size];
  const [out, got] = [new Float64Array(20_000), new Float64Array(30_000)];
  await compute(1e5 * rank);
  await waitAll([world.irecv(got), world.issend(out, next, 2 ** 30)]);
  await world.bsend(out, next);
  await world.recv(got, previous);
  await world.allreduce(out, got.subarray(0, out.length), SUM);
  const half = await world.split(rank % 2);
  await half.bcast(out);
  await world.allgatherValue("x".repeat(1000 * rank));
  await world.ibarrier().wait();`;

describeEachMpi(({ native }) => {
  test("a recorded run replays as the program simulates", () => {
    const flags = ["-trace-ti", "-trace-file", "run.txt", "--cfg=smpi/simulate-computation:no"];
    const { code, stderr, folder } = native(MIXED, { np: 3, flags });
    expect(code, stderr).toBe(0);
    const replay = smpirun([...EXACT, "-json", "replay.json", "-replay", "run.txt"], { cwd: folder });
    expect(replay.code, replay.stderr).toBe(0);
    const replayed = JSON.parse(readFileSync(path.join(folder, "replay.json"), "utf8"));
    const { messages, bytes, simulatedTime } = simulate(MIXED, { np: 3 }).result();
    expect(replayed).toMatchObject({ messages, bytes, simulatedTime: expect.closeTo(simulatedTime, 9) });
  });

  test("bursts are recorded as flops, and timers as sleep", () => {
    const source = `
      import { world } from "smpi";
      for (const end = performance.now() + 20; performance.now() < end; );
      await world.barrier();
      await new Promise((resolve) => setTimeout(resolve, 200));`;
    const { folder } = native(source, { np: 1, flags: ["--trace-ti", "--cfg=smpi/host-speed:1Gf"] });
    const trace = readFileSync(path.join(folder, "smpi_simgrid.txt_files/rank-0.txt"), "utf8");
    expect(Number(/compute (\S+)/.exec(trace)?.[1]), trace).toBeGreaterThanOrEqual(2e7);
    expect(trace).toMatch(/barrier.*\n0 sleep /s);
  });
});
