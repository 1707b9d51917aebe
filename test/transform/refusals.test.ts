import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BLOCKING_METHODS, METHOD_NAMES } from "../../transform/api-names.ts";
import { transform } from "../../transform/transform.ts";
import { root, scratch, smpi } from "../support/commands.ts";

/** The message with which the transformer refuses app.ts; empty if it does not. */
async function refusal(source, files = {}) {
  const entry = path.join(scratch({ "app.ts": source, ...files }), "app.ts");
  return transform(entry, { sharedModules: [] }).then(
    () => "",
    (error) => (error.name === "InputError" ? error.message : Promise.reject(error)),
  );
}

const PRELUDE = `import { type Comm, type Request, compute, sleep as pause, waitAll, world } from "smpi";
  import * as mpi from "smpi"; import { comm, work } from "./again.ts"; import type { Grid } from "./types.ts";
  const buffer = new Float64Array(1), requests: Request[] = [];`.replaceAll("\n", "");
const FILES = {
  "again.ts": `export { world as comm, compute as work } from "smpi";`,
  "types.ts": `import type { CartComm } from "smpi"; export interface Grid { readonly rows: CartComm[] }`,
};

test.each([
  [
    "world.send(buffer, 1);",
    "if (world.rank) world.recv(buffer);",
    "world.rank === 0 && compute(1);",
    "world.rank ? pause(1) : 0;",
    "mpi.waitAll(requests);",
    "comm.barrier();",
    "work(1);",
    "world.isend(buffer, 1).wait();",
    "console.log(world.allreduceValue(1, mpi.SUM) / world.size);",
    "requests.forEach((request) => request.wait());",
  ],
  [
    "function f(c: Comm) { c.allreduce(buffer, buffer, mpi.SUM); }",
    "class Solver { c = world; step() { this.c.bcast(buffer); } }",
    "(await world.split(0))?.barrier();",
    "function g(grid: Grid) { for (const row of grid.rows) row.barrier(); }",
    "while (!requests[0].test()) {}",
    "const unused = world.recv(buffer);",
    "const { value } = world.recvValue();",
    "const { sleep: nap } = await import('smpi'); nap(1);",
    "console.log(world.recv(buffer).source);",
  ],
])("each dropped promise is reported with its line (%#)", async (...lines) => {
  const message = await refusal([PRELUDE, ...lines].join("\n"), FILES);
  const reported = [...message.matchAll(/app\.ts:(\d+): \w+\(\) is a blocking call/g)].map(([, line]) => Number(line));
  expect(reported).toEqual(lines.map((_, index) => index + 2));
});

test("a dropped promise is found in an imported CommonJS module", async () => {
  const files = { "old.cjs": `const { world } = require("smpi");\nworld.barrier();` };
  expect(await refusal(`import "./old.cjs";`, files)).toMatch(/old\.cjs:2: barrier\(\)/);
});

test("promises that are kept, and calls that are not MPI's, raise no alarm", async () => {
  const source = `${PRELUDE}
    class Mailbox { send(_: unknown) {} async barrier() {} }
    new Mailbox().send(buffer); new Mailbox().barrier();
    function untyped(socket) { socket.send(buffer); }
    { const compute = (n: number) => n; compute(1); }
    const pending = world.recv(buffer); await pending;
    await Promise.all([world.barrier(), ...requests.map((request) => request.wait())]);
    world.barrier().then(() => {});
    void world.send(buffer, 1);
    world.isend(buffer, 1);
    const step = () => world.barrier();
    await (world.rank ? world.barrier() : compute(1));
    let later; later = waitAll(requests);
    export const exported = pause(1);
    { var hoisted = pause(1); } await hoisted;
    async function main() { return world.barrier(); }
    main();`;
  expect(await refusal(source, FILES)).toBe("");
});

test.each([
  ["\nconst x = ;", /app\.ts:2: Unexpected ";"\n {2}const x = ;\n {12}\^/],
  ['\n\nimport "./gone.ts";', /app\.ts:3: cannot find the module "\.\/gone\.ts"/],
  ['import "left-pad";', /app\.ts:1: cannot find the module "left-pad".*npm install/s],
  ['import { wrold } from "smpi"; wrold.rank;', /app\.ts:1: "smpi" has no export "wrold".*Did you mean "world"/s],
  ['import mpi from "smpi"; mpi.world;', /no default export/],
  ['import "./broken.json";', /broken\.json:2: /],
  ["\nconst pattern = /(/;", /app\.ts:2: Invalid regular expression/],
  ['import "./kernel.c";', /kernel\.c: this is not a TypeScript or JavaScript file/],
  ['\nimport { readFileSink } from "node:fs"; readFileSink();', /app\.ts:2: "node:fs" has no export "readFileSink"/],
])("bad source is refused with its place: %j", async (source, message) => {
  expect(await refusal(source, { "broken.json": "{\n,}", "kernel.c": "int main;" })).toMatch(message);
});

test("every method of the API that gives a promise or a request has its call site marked", () => {
  const folder = path.join(root, "src/mpi/api");
  const api = readdirSync(folder)
    .map((file) => readFileSync(path.join(folder, file), "utf8"))
    .join("");
  const methods = [...api.matchAll(/^ {2}(\w+)[(<][^;]*?\): (Promise|\w*Request)\b/gm)];
  expect(methods.length).toBeGreaterThan(50);
  for (const [, name, result] of methods) {
    expect([name, METHOD_NAMES.has(name), BLOCKING_METHODS.has(name)]).toEqual([name, true, result === "Promise"]);
  }
});

test("smpi transform prints the factory and its sites, and refuses what is no program", () => {
  const cwd = scratch({
    "app.ts": `import { world } from "smpi";\nlet n: number = 0;\nawait world.barrier();`,
    "dir/x": "",
  });
  const run = smpi(["transform", "app.ts"], { cwd });
  expect(run).toMatchObject({ code: 0, stderr: "" });
  expect(new Function(`return ${run.stdout.replace('"use strict";\n', "")}`)()({})).toBeTypeOf("function");
  expect(run.stdout).toContain("// site 1: app.ts:3");
  expect(smpi(["transform", "none.ts"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/none\.ts: .*no such file/),
  });
  expect(smpi(["transform", "dir"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/dir: .*a folder/),
  });
});
