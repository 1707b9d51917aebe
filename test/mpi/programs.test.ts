import { readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { EXACT, root, scratch, smpirun } from "../support/commands.ts";

const folder = path.join(root, "test/mpi/programs");

function expectOk(program, np, flags = []) {
  const { code, stdout, stderr } = smpirun(["-np", np, ...EXACT, ...flags, path.join(folder, program)]);
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: "ok\n" });
}

// Each program also runs on commSelf and on two splits of the world, which covers 1, 2, 3, 4, 5 and 7 ranks.
describe.each(readdirSync(folder))("%s", (program) => {
  test("passes on 4 ranks", () => expectOk(program, 4));
  test("passes on 7 ranks with the costly checks on", () => expectOk(program, 7, ["-analyze"]));
});

test.each([
  ["communicators.ts", []],
  ["collectives.ts", ["--cfg=smpi/allreduce:smp_binomial"]],
])("%s follows the hosts", (program, flags) => {
  const hostfile = path.join(scratch({ hosts: "node-0:2\nnode-1\nnode-0\nnode-2:2\n" }), "hosts");
  expectOk(program, 6, ["-hostfile", hostfile, ...flags]);
});
