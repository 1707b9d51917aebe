import { readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/commands.ts";
import { check } from "./support.ts";

// The classes of error that the MPI Bugs Initiative names, as far as this API can express them.
const DIAGNOSES = {
  "invalid-parameter": /rank 0 failed: MPI_ERR_RANK/,
  "resource-leak": /leak: 1 request was never completed/,
  "request-lifecycle": /MPI_ERR_REQUEST.*still active/,
  "local-concurrency": /the data is not there[\s\S]*undefined until its wait/,
  "parameter-matching": /MPI_ERR_TRUNCATE/,
  "message-race": /deadlock[\s\S]*recv\(from 2, any tag\)/,
  "call-ordering": /collective mismatch/,
  "buffering-hazard": /deadlock[\s\S]*need not buffer/,
};

describe.each(Object.entries(DIAGNOSES))("%s", (name, diagnosis) => {
  const file = (kind) => path.join(root, `test/check/suite/${name}.${kind}.ts`);

  test("the bug is found, and its schedule repeats it", async () => {
    const found = await check("-np", 4, file("buggy"));
    const replayed = await check("--replay", found.schedule, file("buggy"));
    for (const { code, report } of [found, replayed]) {
      expect(report).toMatch(diagnosis);
      expect(report).toContain(`${name}.buggy.ts:`);
      expect(code).toBe(1);
    }
  });

  test("the correct program raises no alarm", async () => {
    const { code, report } = await check("-np", 4, file("correct"));
    expect(code, report).toBe(0);
  });
});

describe("the MPI layer's own test programs raise no alarm", () => {
  const folder = path.join(root, "test/mpi/programs");
  // The choices of all the cases of requests.ts would multiply.
  const cases = [
    "waitAny",
    "waitSome",
    "testAny",
    "testSome",
    "testAll",
    "persistent",
    "cancelled",
    "freed",
    "together",
  ];
  const runs = readdirSync(folder).flatMap((file) =>
    (file === "requests.ts" ? cases : [""]).map((name) => [file, name]),
  );

  test.each(runs)("%s %s", async (file, name) => {
    const { code, report } = await check("-np", name ? 2 : 3, path.join(folder, file), name, "world");
    expect(code, report).toBe(0);
  });
});
