import { expect, test } from "vitest";
import { simulate, smpi } from "../support/commands.ts";

const IMPORTS = `import { ANY_SOURCE, compute, SUM, sleep, waitAll, waitAny, world, wtime } from "smpi";
const { rank, size } = world, next = (rank + 1) % size, cell = new Int32Array([rank]), other = new Int32Array(1);`;
/** On the first line, so that both forms have the same line numbers. */
const ASYNCHRONY = "Promise.resolve();";

const PROGRAMS = {
  "messages, collectives and work": `
    for (let round = 0; round < 3; round++) {
      await compute(1e6 * (rank + 1));
      const requests = [world.irecv(other, ANY_SOURCE), world.isend(cell, next, round)];
      console.log(rank, await waitAny(requests), await waitAll(requests), await world.allreduceValue(other[0], SUM));
    }`,
  "a result awaited late, and twice": `
    const receiving = world.recv(other);
    await world.send(cell, next);
    await sleep(1);
    console.log(await receiving, await receiving, await 7, wtime());`,
  "a probe, and a caught error": `
    await world.send(new Int32Array(2), next);
    console.log(await world.probe());
    try { await world.recv(other); } catch (error) { console.log(error.code); }
    try { await world.send(cell, size); } catch (error) { console.log(error.code); }`,
  "a timer that ends a polling loop": `
    let rang = false;
    setTimeout(() => { rang = true; }, 2);
    while (!rang) await world.iprobe();
    console.log(wtime() >= 0.002);`,
  "an error that nothing catches": `
    await world.send(new Int32Array(2), next);
    await world.recv(other);`,
  "a deadlock": "await world.ssend(cell, next);",
};

test.each(Object.entries(PROGRAMS))("%s: a generator does what promises do", (name, body) => {
  const [straight, promised] = ["", ASYNCHRONY].map((prefix) => {
    const { code, stdout, stderr, folder, result } = simulate(prefix + IMPORTS + body, { np: 3, flags: ["-quiet"] });
    const isGenerator = smpi(["transform", "app.ts"], { cwd: folder }).stdout.includes("function* (__rank)");
    return { isGenerator, code, stdout, stderr: stderr.replaceAll(folder, ""), result: result() };
  });
  expect(straight).toEqual({ ...promised, isGenerator: true });
  expect(promised).toMatchObject({ isGenerator: false, code: /nothing catches|deadlock/.test(name) ? 1 : 0 });
});
