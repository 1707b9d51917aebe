import { expect, test } from "vitest";
import { EXACT, scratch, simulate, smpirun } from "../support/commands.ts";

const FILES = {
  "lib/solver.ts": `interface Unused { lines: number }
    export function solve(n: number): number {
      if (n > 0) throw new RangeError("diverged");
      return n;
    }`,
  "app.ts": `import assert from "node:assert";
    import { readFile } from "node:fs/promises";
    import { sleep, world } from "smpi";
    import { solve } from "./lib/solver.ts";
    async function main(): Promise<void> { await sleep(1); solve(world.rank); }
    const ways = {
      top: () => solve(world.rank),
      unawaited: () => { main(); },
      timer: () => setTimeout(() => solve(world.rank), 1),
      callback: () => { sleep(1).then(() => solve(world.rank)); },
      rank: () => world.send(new Uint8Array(1), world.rank * 9),
      truncate: () => (world.rank ? world.recv(new Uint8Array(1)) : world.send(new Uint8Array(2), 1)),
      value: () => { if (world.rank) throw { reason: 1 }; },
      assertion: () => assert(world.rank === 0),
      cause: () => world.rank && readFile("none").catch((cause) => { throw new Error("no input", { cause }); }),
      recursion: () => { const deeper = (): number => deeper() + 1; return world.rank && deeper(); },
      typo: () => world.rank && console.lg(),
    };
    await ways[process.argv[2]]();`,
};

const THROWN = /RangeError: diverged\n.*at solve \(lib\/solver\.ts:3\)\n +if \(n > 0\) throw new RangeError/;

test("an exception shows its rank and the user's own files and lines, and no frame of ours", () => {
  const cwd = scratch(FILES);
  const expected = {
    top: [THROWN, /app\.ts:7/, /app\.ts:19/],
    unawaited: [THROWN, /at main \(app\.ts:5\)/],
    timer: [THROWN, /app\.ts:9/],
    callback: [THROWN, /app\.ts:10/],
    rank: [/MPI_ERR_RANK/, /app\.ts:11/],
    truncate: [/MPI_ERR_TRUNCATE/, /app\.ts:12/],
    value: [/\{ reason: 1 \} was thrown/],
    assertion: [/AssertionError/, /app\.ts:14.*\n.*assert\(world\.rank === 0\)/],
    cause: [/Error: no input\n.*app\.ts:15/, /caused by Error: ENOENT/],
    typo: [/TypeError: console\.lg is not a function/],
    recursion: [/Maximum call stack size exceeded\n.*app\.ts:16/],
  };
  for (const [way, patterns] of Object.entries(expected)) {
    const { code, stderr } = smpirun(["-np", 2, ...EXACT, "app.ts", way], { cwd });
    expect(code, stderr).toBe(1);
    for (const pattern of [/rank 1/, ...patterns]) expect(stderr, way).toMatch(pattern);
    expect(stderr, way).not.toMatch(/dist\/|node:internal|smpi-program|__rank/);
  }
});

test("error.stack, as the program sees it, has its own files, lines and columns", () => {
  const program = `import { solve } from "./lib/solver.ts";\ntry { solve(1); } catch (error) { console.log(error.stack); }`;
  const flags = ["--cfg=smpi/simulate-computation:yes", "--cfg=smpi/host-speed:1Gf"];
  const { lines, folder } = simulate(program, { np: 1, flags, files: { "lib/solver.ts": FILES["lib/solver.ts"] } });
  expect(lines.slice(0, 3)).toEqual([
    "RangeError: diverged",
    `    at solve (${folder}/lib/solver.ts:3:24)`,
    `    at ${folder}/app.ts:2:7`,
  ]);
  expect(lines.join()).not.toContain("dist/");
});

test("a blocked call is known by its own line, whatever its arguments call", () => {
  const program = `import * as mpi from "smpi";
    const { world, waitAll: finish } = mpi;
    const buffer = () => { mpi.wtime(); return new Uint8Array(1); };
    const post = () => world.irecv(buffer(), 0);
    const request = () => [post()];
    if (world.rank === 1) await world.recv(buffer());
    if (world.rank === 2) await post().wait();
    if (world.rank === 3) await finish(request());
    if (world.rank === 4) await world
      .probe(...[0, buffer().length]);
    if (world.rank === 5) await request()?.[0].wait();`;
  const { stderr } = simulate(program, { np: 6 });
  for (const [rank, line] of [
    [1, 6],
    [2, 7],
    [3, 8],
    [4, 10],
    [5, 11],
  ]) {
    expect(stderr).toMatch(new RegExp(`rank ${rank} .*app\\.ts:${line}\\b`));
  }
});
