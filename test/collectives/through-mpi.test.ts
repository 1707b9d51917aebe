import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../collectives/catalogue.ts";
import { COLLECTIVE_NAMES } from "../../collectives/names.ts";
import { simulate } from "../support/commands.ts";

const beside = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

function runOracle(operations, flags) {
  const run = simulate(beside("oracle-program.ts"), {
    np: 17,
    // Four hosts, whose ranks are not consecutive.
    flags: ["-hostfile", "hosts", "--cfg=smpi/shared-modules:cases", ...flags],
    args: operations,
    files: {
      "node_modules/cases/package.json": '{ "type": "module", "main": "index.js" }',
      "node_modules/cases/index.js": beside("cases.ts"),
      hosts: "node-0:2\nnode-1\nnode-2:3\nnode-3\n",
    },
  });
  expect(run.lines, run.stderr).toEqual([expect.stringMatching(/^\d{3,} calls$/)]);
  expect(run.code).toBe(0);
  return run.result().algorithms;
}

const namesOf = (operation) => Object.keys(CATALOGUE[operation]);
const most = Math.max(...COLLECTIVE_NAMES.map((operation) => namesOf(operation).length));

test.each(Array.from({ length: most }, (_, i) => i))("algorithm %i of each operation agrees with the oracle", (i) => {
  const operations = COLLECTIVE_NAMES.filter((operation) => i < namesOf(operation).length);
  const flags = operations.map((operation) => `--cfg=smpi/${operation}:${namesOf(operation)[i]}`);
  const used = runOracle(operations, flags);
  for (const operation of operations) expect(used[operation]).toContain(namesOf(operation)[i]);
});
