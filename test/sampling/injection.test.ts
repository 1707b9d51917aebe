import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { transform } from "../../transform/transform.ts";
import { root, scratch, simulate, smpi } from "../support/commands.ts";

describe("-sample FILE:LINE", () => {
  it("keeps continue, labels, var, closures and this, also in an imported file", () => {
    const run = simulate(
      `import { Counter } from "./lib/counter.ts";
      const later = [];
      outer: for (let i = 0; i < 50; i++) {
        var last = i;
        for (const j of [0, 1]) { if (j) break; if (i % 2) continue outer; }
        later.push(() => i);
      }
      console.log(later.map((get) => get()).join(), last, new Counter().count());`,
      {
        flags: ["-sample", "app.ts:3", "-sample", "counter.ts:4"],
        files: {
          "lib/counter.ts": `export class Counter {
            total: number = 0;
            count(): number {
              for (const _ of new Array(20)) this.total++
              return this.total;
            }
          }`,
        },
      },
    );
    expect(run.lines).toEqual(["0,2,4 5 6", "0,2,4 5 6"]);
    expect(run.stderr).toContain("sampling the loop at lib/counter.ts:4");
    expect(run.result().sampling).toMatchObject([
      { site: "app.ts:3", kind: "loop", runs: 12, skips: 88 },
      { site: "lib/counter.ts:4", kind: "loop", runs: 12, skips: 28 },
    ]);
  });

  it.each([
    ["for (let i = 0; i < n; i++) if (i > 3) break;", "it can end the loop, by the break at"],
    ["function f() { for (let i = 0; i < n; i++) return i; } f();", "by the return at"],
    ["for (let i = 0; i < n; i++) await null;", "it has an await at"],
    ["for (let i = 0; i < n; i++) await world.barrier();", "it makes an MPI call, barrier at"],
    ["while (n > 0) n--;", "the loop's own condition depends on n"],
    ["for (let i = 0; i < n; i++) i += 2;", "the loop's own condition depends on i"],
    ["n++;\n\nfor (let i = 0; i < n; i++);", /no loop that starts on this line\nThe nearest is at .*app.ts:4/],
  ])("refuses %s", async (code, message) => {
    const file = path.join(scratch({ "app.ts": `import { world } from "smpi"; let n = 9;\n${code}` }), "app.ts");
    await expect(transform(file, { sharedModules: [], samples: [{ file, line: 2 }] })).rejects.toThrow(message);
  });

  it.each([
    ["app.ts", "-sample takes FILE:LINE or auto"],
    ["ap.ts:1", "which is not a file of this program"],
  ])("refuses the place %s", (place, message) => {
    const run = simulate("", { flags: ["-sample", place] });
    expect([run.code, run.stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

it("sends the same messages under -sample auto", () => {
  const heat = readFileSync(path.join(root, "examples/heat.ts"), "utf8");
  const [whole, sampled] = [[], ["-sample", "auto"]].map((flags) => simulate(heat, { np: 4, flags }).result());
  const { sampling, ...rest } = sampled;
  expect(sampling.some(({ skips }) => skips > 0)).toBe(true);
  expect(rest).toEqual(whole);
});

it("gives smpi transform the same flags", () => {
  const cwd = scratch({
    "app.ts": "const u = new Float64Array(1e6);\nfor (let i = 0; i < 9; i++) u[i]++;\nif (u[0]) u;",
  });
  const run = smpi(["transform", "-sample", "app.ts:2", "--cfg=smpi/auto-shared-malloc-thresh:1MB", "app.ts"], { cwd });
  expect(run.stdout).toMatch(/sampledLoop\(.*foldAbove\(/s);
  expect(run.stderr).toContain("u, changed at app.ts:2, may reach a branch at app.ts:3");
  expect(run.stderr).toContain("folding the typed arrays above 1 MB made at app.ts:1");
});
