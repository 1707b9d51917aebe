import { readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { bin, EXACT, root, smpirun } from "../support/commands.ts";
import { describeEachMpi } from "./mpi.ts";

const MESSAGES = "test/native/programs/messages.ts";
const API_PROGRAMS = readdirSync(path.join(root, "test/mpi/programs")).map((name) => `test/mpi/programs/${name}`);

function expectOk({ code, stdout, stderr }) {
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: "ok\n" });
}

test("the simulator passes the cases that are meant for real MPI", () => {
  expectOk(smpirun(["-np", 3, ...EXACT, MESSAGES]));
});

describeEachMpi(({ mpirun, native }) => {
  const run = (np, words, options) => mpirun(np, [bin.smpi, "native", ...words], options);

  test.each([...API_PROGRAMS, MESSAGES])("%s passes", (program) => expectOk(run(3, [program])));

  test("messages also pass over TCP", () => expectOk(run(2, [MESSAGES, "", "world"], { medium: "loopback TCP" })));

  test.each([
    ["ep", 2],
    ["is", 4],
    ["cg", 4],
    ["mg", 4],
    ["ft", 2],
    ["dt", 5, "BH"],
  ])("NAS %s verifies in class S on %i ranks", (kernel, np, ...graph) => {
    const { code, stdout, stderr } = run(np, [`benchmarks/nas/${kernel}.ts`, "S", ...graph]);
    expect(code, stderr).toBe(0);
    expect(stdout).toMatch(/Verification = SUCCESSFUL/);
  });

  test("messages may be longer than C's int can count", () => {
    const source = `
      import assert from "node:assert/strict";
      import { phantom, world } from "smpi";
      const data = new Int32Array(2 ** 24 + 5);
      if (world.rank === 0) {
        for (let i = 0; i < data.length; i++) data[i] = i;
        await Promise.all([world.ssend(phantom(2 ** 31 + 3), 1), world.send(data.subarray(1), 1), world.sendValue("ok", 1)]);
      } else {
        assert.equal((await world.probe()).bytes, 2 ** 31 + 3);
        assert.equal((await world.recv(phantom(2 ** 32))).count, 2 ** 31 + 3);
        assert.equal((await world.recv(data)).count, data.length - 1);
        assert.ok(data.every((value, i) => value === (i + 1) % data.length));
        console.log((await world.recvValue()).value);
      }`;
    expectOk(native(source));
  });
});
