import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { node, scratch } from "../support/commands.ts";

const script = (...args) => node(["--import", "tsx", ...args]);

test("the experiments command runs and draws only the named experiment", () => {
  const folder = scratch();
  const run = script("benchmarks/experiments/run.ts", "--out", folder, "alltoall");
  expect(readdirSync(folder), run.stderr).toEqual(["alltoall.svg"]);
  expect(readFileSync(path.join(folder, "alltoall.svg"), "utf8")).toContain("without contention");
  // 16 messages of 1 Gb/s share 1.5 Gb/s, and each loads it by 5% more with its acknowledgements.
  const ratio = Number(/4 MB .* (\S+)\n/.exec(run.stdout)[1]);
  expect(ratio / ((16 * 1.05) / 1.5)).toBeCloseTo(1, 1);
});

test("check-nas tells the runs that differ from the record", () => {
  // In IS, each rank but the last sends one integer.
  const runs = [3, 4].map((messages) => ({ kernel: "IS", class: "S", ranks: 4, messages, bytes: 12 }));
  const folder = scratch({ "reference.json": JSON.stringify({ traffic: { runs } }) });
  const run = script("scripts/check-nas.ts", path.join(folder, "reference.json"), "S");
  expect(run.lines).toEqual([
    "ok    IS S on 4: 3 messages, 12 bytes",
    "FAIL  IS S on 4: 3 messages, not 4",
    "1 of 2 runs agree",
  ]);
  expect(run.code).toBe(1);
});
