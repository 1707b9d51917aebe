import { expect, test } from "vitest";
import { simulate } from "../support/commands.ts";

test("what calls cost in simulated time", () => {
  const { code, stdout, stderr } = simulate(
    `import { IN_PLACE, phantom, SUM, sleep, world, wtime } from "smpi";
    const { rank } = world;
    const costs = {};
    async function time(name, work) {
      await world.barrier();
      const start = wtime();
      await work();
      costs[name] = wtime() - start;
    }
    await time("self", async () => await world.sendrecv(phantom(1e9), rank, 0, phantom(1e9), rank, 0));
    await time("dup", async () => await world.dup());
    await time("split", async () => await world.split(rank % 2));
    await time("smallValue", async () => await world.allreduceValue(new Float64Array(1), SUM));
    await time("largeValue", async () => await world.allreduceValue(new Float64Array(1e5), SUM));
    await time("blocking", async () => await world.allreduce(IN_PLACE, phantom(1e6), SUM));
    await time("overlapped", async () => {
      const request = world.iallreduce(IN_PLACE, phantom(1e6), SUM);
      await sleep(10);
      await request.wait();
    });
    if (rank === 0) console.log(JSON.stringify(costs));`,
    { np: 4 },
  );
  expect(code, stderr).toBe(0);
  const costs = JSON.parse(stdout);
  expect(costs.self).toBe(0);
  for (const name of ["dup", "split", "smallValue", "blocking"]) expect(costs[name], name).toBeGreaterThan(1e-5);
  expect(costs.largeValue).toBeGreaterThan(5 * costs.smallValue);
  expect(costs.overlapped).toBeCloseTo(10, 9);
});
