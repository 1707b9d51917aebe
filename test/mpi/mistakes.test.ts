import { describe, expect, test } from "vitest";
import { simulate } from "../support/commands.ts";

const PRELUDE = [
  'import { blocks, createOp, IN_PLACE, MAX, phantom, SUM, sharedMalloc, vector, view, waitAll, world } from "smpi";',
  "const { rank } = world; const ints = (n = 1) => new Int32Array(n); const cells = ints(8);",
];

/** The given lines start at line 3. */
const run = (lines, options) => simulate([...PRELUDE, ...lines].join("\n"), options);

describe("collectives that do not match", () => {
  // Rank 0 makes the first call and rank 1 the second. Whichever is refused prints why, and then makes the other's call.
  const pairs = {
    collectives: ["c.barrier()", "c.bcast(ints())", "OTHER", /calls barrier/],
    forms: ["c.ibarrier().wait()", "c.barrier()", "OTHER", /calls ibarrier/],
    "buffer and value": ["c.bcast(ints())", "c.bcastValue(1)", "OTHER", /calls bcastValue/],
    roots: ["c.bcast(ints(), 0)", "c.bcast(ints(), 1)", "ROOT", /has root 1/],
    "value roots": ["c.gatherValue(1, 0)", "c.gatherValue(1, 1)", "ROOT", /has root 1/],
    ops: ["c.allreduce(IN_PLACE, ints(), SUM)", "c.allreduce(IN_PLACE, ints(), MAX)", "OP", /uses SUM/],
    "user ops": ["c.scan(IN_PLACE, ints(), SUM)", "c.scan(IN_PLACE, ints(), createOp(() => {}))", "OP", /user op/],
    "value ops": ["c.allreduceValue(1, SUM)", "c.allreduceValue(1, MAX)", "OP", /uses MAX/],
    sizes: ["c.bcast(ints(2))", "c.bcast(ints(3))", "COUNT", /3 Int32 elements/],
    "block sizes": ["c.gather(ints(), ints(2))", "c.gather(ints(0), ints(0))", "COUNT", /0 Int32 elements/],
    types: ["c.bcast(ints(2))", "c.bcast(new Float64Array(1))", "TYPE", /1 Float64 element/],
    "gatherv counts": [
      "c.gatherv(ints(rank + 1), blocks(ints(3), [1, 2]))",
      "c.gatherv(ints(), blocks(ints(2), [1, 1]))",
      "COUNT",
      /sends rank 0 1 Int32/,
    ],
    "scatterv counts": [
      "c.scatterv(blocks(ints(2), [1, 1]), ints(), 1)",
      "c.scatterv(blocks(ints(3), [2, 1]), ints(2 - rank), 1)",
      "COUNT",
      /expects 1 Int32/,
    ],
    "allgatherv counts": [
      "c.allgatherv(ints(), blocks(ints(2), [1, 1]))",
      "c.allgatherv(IN_PLACE, blocks(ints(3), [2, 1]))",
      "COUNT",
      /block 0/,
    ],
    "alltoallv counts": [
      "c.alltoallv(IN_PLACE, blocks(ints(2), [1, 1]))",
      "c.alltoallv(IN_PLACE, blocks(ints(4), [2, 2]))",
      "COUNT",
      /expects/,
    ],
    "reduceScatter counts": [
      "c.reduceScatter(IN_PLACE, ints(2), [1, 1], SUM)",
      "c.reduceScatter(IN_PLACE, ints(2), [2, 0], SUM)",
      "COUNT",
      /block 0/,
    ],
    grids: ["c.createCart([2, 1])", "c.createCart([1, 2])", "ARG", /dims \[1, 2\]/],
  };

  test("are refused with both ranks' lines", () => {
    const cases = Object.values(pairs);
    const { code, stderr, lines } = run([
      "const c = world; const cases = [",
      ...cases.flatMap(([first, second]) => [`[async () => await ${first},`, `async () => await ${second}],`]),
      "]; for (const calls of cases) { await calls[rank]().catch((error) => {",
      "console.log(JSON.stringify([error.code, error.message])); return calls[1 - rank](); }); await c.barrier(); }",
    ]);
    expect(code, stderr).toBe(0);
    expect(lines).toHaveLength(cases.length);
    for (const [i, [name, [, , errorClass, pattern]]] of Object.entries(pairs).entries()) {
      const [found, message] = JSON.parse(lines[i]);
      expect(found, name).toBe(`MPI_ERR_${errorClass}`);
      expect(message).toMatch(pattern);
      expect(message).toMatch(new RegExp(`rank 0 .*app.ts:${4 + 2 * i}\\b`));
      expect(message).toMatch(new RegExp(`rank 1 .*app.ts:${5 + 2 * i}\\b`));
    }
  });
});

describe("a mistake ends the job and shows both lines", () => {
  test.each([
    [
      "different roots",
      "if (rank === 0) await world.bcast(cells, 0);",
      "else await world.bcast(cells, 1);",
      /MPI_ERR_ROOT/,
    ],
    [
      "different element types",
      "if (rank === 0) await world.send(cells, 1);",
      "else await world.recv(new Float32Array(8));",
      /MPI_ERR_TYPE/,
    ],
    [
      "a value into a buffer",
      "if (rank === 0) await world.sendValue(1.5, 1);",
      "else await world.recv(cells);",
      /recvValue/,
    ],
    [
      "overlapping receives",
      "world.irecv(cells.subarray(0, 5));",
      "await world.recv(cells.subarray(4));",
      /same memory/,
    ],
    [
      "overlapping blocking receives",
      "const first = world.recv(cells);",
      "await Promise.all([first, world.recv(cells)]);",
      /same memory/,
    ],
    [
      "overlapping views",
      "world.irecv(view(cells, vector(3, 1, 3)));",
      "world.irecv(view(cells, vector(4, 1, 2)));",
      /same memory/,
    ],
    [
      "overlapping collectives",
      "world.iallreduce(IN_PLACE, cells, SUM);",
      "await world.allreduce(ints(8), cells, MAX);",
      /same memory/,
    ],
    ["a freed communicator", "const copy = await world.dup(); copy.free();", "await copy.barrier();", /MPI_ERR_COMM/],
  ])("%s", (_, first, second, pattern) => {
    const { code, stderr } = run([first, second]);
    expect(code).toBe(1);
    for (const expected of [pattern, /app\.ts:3/, /app\.ts:4/]) expect(stderr).toMatch(expected);
  });

  test("a send buffer changed while pending, with -analyze only", () => {
    const lines = [
      "const sending = world.isend(cells, 1 - rank); cells[7] = 1;",
      "await world.recv(ints(8)); await waitAll([sending]);",
    ];
    expect(run(lines).code).toBe(0);
    const { code, stderr } = run(lines, { flags: ["-analyze"] });
    expect(code).toBe(1);
    expect(stderr).toMatch(/isend at app\.ts:3 was changed while pending, before waitAll at app\.ts:4/);
  });
});

test("folded memory and phantoms never overlap", () => {
  const { code, stderr } = run(
    [
      "for (const buffer of [sharedMalloc(Int32Array, 8), phantom(8), ints(0)]) {",
      "  const both = [0, 1].flatMap(() => [world.irecv(buffer), world.isend(buffer, 1 - rank)]);",
      "  await waitAll(both); await world.allreduce(buffer, buffer, SUM); }",
    ],
    { flags: ["-analyze"] },
  );
  expect(code, stderr).toBe(0);
});

test("a request that is never completed is reported", () => {
  const { stderr } = run(["if (rank === 0) world.isend(cells, 1, 7);", "else await world.recv(cells);"]);
  expect(stderr).toMatch(/isend\(to 1, tag 7, 32 B\).*app\.ts:3/);
});

test("an op that throws fails its collective", () => {
  const { code, stderr } = run([
    'await world.allreduce(IN_PLACE, cells, createOp(() => { throw new Error("boom"); }));',
  ]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/MPI_ERR_OP.*boom/s);
  expect(stderr).toContain("app.ts:3");
});
