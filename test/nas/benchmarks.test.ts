import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { EXACT, root, scratch, simulate, smpirun } from "../support/commands.ts";

/** `command` is for example "dt S BH --fold". */
function nas(command, ranks, flags = EXACT) {
  const [kernel, ...args] = command.split(" ");
  const json = path.join(scratch(), "result.json");
  const run = smpirun(["-np", ranks, ...flags, "-json", json, `benchmarks/nas/${kernel}.ts`, ...args]);
  return { ...run, result: () => JSON.parse(readFileSync(json, "utf8")) };
}

function traffic(run) {
  const { messages, bytes, pointToPoint } = run.result();
  return { messages, bytes, pointToPoint };
}

describe("class S verifies", () => {
  // Between them: one rank, uneven shares, ranks without keys, idle ranks, square and wide grids, slabs and pencils.
  const rankCounts = {
    "ep S": [1, 7],
    "is S": [1, 4, 128],
    "cg S": [1, 2, 16],
    "mg S": [1, 2, 128],
    "ft S": [1, 4, 128],
    "dt S BH": [5],
    "dt S WH": [7],
    "dt S SH": [12],
  };
  const cases = Object.entries(rankCounts).flatMap(([command, counts]) => counts.map((ranks) => [command, ranks]));

  test.each(cases)("%s on %i ranks", (command, ranks) => {
    const run = nas(command, ranks);
    expect(run.stdout, run.stderr).toContain("Verification = SUCCESSFUL");
    expect(run.stdout).toContain(`Total processes = ${ranks}\n`);
    expect(run.code).toBe(0);
  });
});

test("CG sends what its algorithm calls for", () => {
  // On a 2 x 2 grid, each of 16 solves has 26 products of two exchanges of 700 reals, and 53 sums, one of two reals.
  const solves = 4 * 16;
  expect(nas("cg S", 4).result().pointToPoint).toEqual({
    messages: solves * (26 * 2 + 53),
    bytes: solves * 8 * (26 * 2 * 700 + 54),
  });
});

test.each([
  ["is S", 8, "--fold"],
  ["ep S", 3, "--fold --sample 0.1"],
  ["cg S", 8, "--fold --sample 25%"],
  ["mg S", 32, "--fold --sample=0.5"],
  ["ft S", 8, "--fold --sample 0.25"],
  ["dt S SH", 12, "--fold --sample 0.25"],
])("%s on %i ranks with %s sends the same messages, and verifies nothing", (command, ranks, shortcuts) => {
  const plain = nas(command, ranks);
  const short = nas(`${command} ${shortcuts}`, ranks, []);
  expect(plain.stdout).toContain("Verification = SUCCESSFUL");
  expect(short.stdout, short.stderr).toContain("Verification = NOT PERFORMED (nothing was verified: memory was folded");
  expect(short.stdout).toMatch(/Mop\/s total = [1-9]/);
  expect(short.code).toBe(0);
  expect(traffic(short)).toEqual(traffic(plain));
});

test("a result that misses the official value fails the job", () => {
  const file = (name) => JSON.stringify(path.join(root, "benchmarks/nas", name));
  const source = `
    import { CLASSES } from ${file("mg/classes.ts")};
    CLASSES.S.norm *= 1 + 2e-8;
    await import(${file("mg.ts")});`;
  const run = simulate(source, { args: ["S"] });
  expect(run.stdout, run.stderr).toContain("Verification = UNSUCCESSFUL");
  expect(run.code).toBe(1);
});

test.each([
  ["cg Z", 4, 'CG: there is no class "Z"; choose S, W, A, B or C'],
  ["ft", 2, "FT: the class is missing; choose S, W, A, B or C"],
  ["dt S", 5, "DT: the graph is missing; choose BH, WH or SH"],
  ["dt A SH", 16, "DT: class A SH runs on 80 or more ranks, not on 16"],
  ["is S", 6, "IS: class S runs on 1, 2, 4, 8, 16, 32, 64 or 128 ranks, not on 6"],
  ["ep S", 257, "EP: class S runs on 1 to 256 ranks, not on 257"],
  ["ep S --sample 25", 2, 'EP: --sample takes a ratio above 0 and up to 1, such as 0.25 or 25%, not "25"'],
  ["is S --sample 0.5", 2, "IS: --sample does not apply"],
  ["mg S --flod", 2, "MG: there is no option --flod"],
])("%s on %i ranks is refused once", (command, ranks, message) => {
  const run = nas(command, ranks);
  expect(run.stderr.split(message), run.stderr).toHaveLength(2);
  expect(run.stdout).toBe("");
  expect(run.code).toBe(2);
});
