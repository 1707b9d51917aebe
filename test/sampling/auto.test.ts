import path from "node:path";
import { describe, expect, it } from "vitest";
import { transform } from "../../transform/transform.ts";
import { scratch } from "../support/commands.ts";

/** What -sample auto says of a loop, on line 4, whose body does `work` many times. */
async function verdict(before, work, after) {
  const source = `import { ANY_SOURCE, IN_PLACE, SUM, blocks, compute, createOp, view, vector, waitAll, world } from "smpi";
    const n = Number(process.argv[2]), u = new Float64Array(n), v = new Float64Array(n), one = new Float64Array(1);
    let sum = 0; ${before}
    for (let i = 0; i < n; i++) { for (let j = 0; j < n; j++) { ${work} } }
    ${after}`;
  const file = path.join(scratch({ "app.ts": source }), "app.ts");
  const { program } = await transform(file, { sharedModules: [], samples: ["auto"] });
  return program.notices.find((notice) => /app\.ts:4$|leaves (line 4 |all)/.test(notice));
}

describe("-sample auto", () => {
  it.each([
    ["message content", "", "u[j] += v[j];", "await world.send(u.subarray(0, u.length - 1), 1); await world.recv(v);"],
    [
      "a printed sum",
      "",
      "sum += j;",
      "const all = await world.allreduceValue(sum, SUM); console.log(all.toFixed(2));",
    ],
    ["branches on its own locals", "", "const x = Math.random(); if (x < 0.5) sum++;", "console.log(sum / n);"],
    ["a helper's work", "function add(a, k) { let t = k; t *= 2; a[k] += t; }", "add(u, j);", "if (v[0]) sum++;"],
    ["swapped arrays", "let [a, b] = [u, v];", "a[j] = b[j];", "[a, b] = [b, a]; await world.bcast(a);"],
    ["one field of two", "const s = { steps: 3, heat: 0 };", "s.heat += j;", "if (s.steps) await world.barrier();"],
    ["temporary objects", "class P { x; constructor(x) { this.x = x; } }", "sum += new P(j).x;", "console.log(sum);"],
    [
      "rows",
      "const m = Array.from({ length: n }, () => new Float64Array(n));",
      "m[i][j] = j;",
      "for (const r of m) await world.bcast(r);",
    ],
    [
      "a reduction of its own",
      "",
      "sum += j;",
      "await world.allreduceValue(sum, SUM); if (await world.allreduceValue(n, SUM)) n;",
    ],
    ["a continue", "", "if (j % 2) continue; u[j]++;", ""],
    ["var counters", "", "for (var k = 0; k < n; k++) u[k]++;", ""],
  ])("samples a body with %s", async (_, before, work, after) => {
    expect(await verdict(before, work, after)).toMatch(/^sampling the loop/);
  });

  const BRANCH = "may reach a branch at line 5";
  const ARGUMENTS = "may reach an MPI call's arguments at line 5";
  it.each([
    ["a branch", "", "sum += j;", "if (sum > 3) await world.barrier();", "sum, changed at line 4, may reach a branch"],
    ["a loop bound", "", "sum++;", "for (let k = 0; k < Math.min(sum, 9); k++);", "a loop bound"],
    ["an index", "", "u[j] = j;", "console.log(v[u[0]]);", "an index"],
    ["a destination", "", "sum++;", "await world.send(u, sum % 2);", ARGUMENTS],
    ["a size", "", "sum++;", "await world.bcast(new Float64Array(sum));", ARGUMENTS],
    ["a window", "", "sum++;", "await world.bcast(u.subarray(0, sum));", "may reach"],
    ["counts", "", "u[j]++;", "await world.allgatherv(one, blocks(v, u));", ARGUMENTS],
    ["a datatype", "", "sum++;", "await world.bcast(view(u, vector(sum, 1, 2)));", ARGUMENTS],
    ["stated work", "", "sum++;", "await compute(sum);", ARGUMENTS],
    ["a value's size", "const found = [];", "found.push(j);", "await world.gatherValue(found);", ARGUMENTS],
    ["a text's size", 'let text = "";', "text += j;", "await world.sendValue(text, 1);", ARGUMENTS],
    ["a reduced residual", "", "sum += j;", "if ((await world.allreduceValue(sum, SUM)) < 1) n;", BRANCH],
    ["a reduced buffer", "", "one[0] += j;", "await world.allreduce(one, v, SUM); if (v[0] < 1) n;", BRANCH],
    [
      "the receiver's branch",
      "",
      "u[j]++;",
      "await waitAll([world.isend(u, 1), world.irecv(v)]); if (v[0]) n;",
      BRANCH,
    ],
    [
      "a received value",
      "",
      "sum++;",
      "await world.sendValue(sum, 1); const { value } = await world.recvValue(); if (value) n;",
      BRANCH,
    ],
    [
      "another arm's collective",
      "",
      "u[j]++;",
      "if (world.rank) { await world.bcast(v); if (v[0]) n; } else await world.bcast(u);",
      BRANCH,
    ],
    ["a child communicator", "const c = await world.dup();", "u[j]++;", "await c.alltoall(u, v); if (v[0]) n;", BRANCH],
    [
      "its own operation",
      "",
      "u[j]++;",
      "await world.reduce(u, v, createOp((a, b) => { if (a[0]) b[0] = 1; }));",
      BRANCH,
    ],
    ["a callee's write", "function bump() { sum++; }", "bump();", "if (sum) n;", BRANCH],
    ["a parameter", "const put = (a, k) => { a[k] = k; };", "put(u, j);", "if (u[1]) n;", BRANCH],
    ["a subarray", "const w = u.subarray(1);", "w[j] = j;", "if (u[1]) n;", BRANCH],
    ["a second view", "const w = new Int32Array(u.buffer);", "w[j] = j;", "if (u[1]) n;", BRANCH],
    ["a copy", "", "u[j] = j;", "v.set(u.slice()); if ([...v].reduce((a, b) => a + b)) n;", BRANCH],
    ["a search", "", "u[j] = j;", "if (u.some((x) => x > 1)) n;", BRANCH],
    ["a Map", "const m = new Map([[1, u]]);", "m.get(1)[j]++;", "if (u[0]) n;", BRANCH],
    ["a Set's size", "const seen = new Set();", "seen.add(j);", "if (seen.size) n;", BRANCH],
    ["a closure", "const next = (() => { let k = 0; return () => k++; })();", "next();", "if (next()) n;", BRANCH],
    [
      "an inherited method",
      "class A { #k = 0; up() { this.#k++; } get k() { return this.#k; } } class B extends A {} const b = new B();",
      "b.up();",
      "if (b.k) n;",
      BRANCH,
    ],
    ["a static", "class A { static all = [0]; constructor() { A.all[0]++; } }", "new A();", "if (A.all[0]) n;", BRANCH],
    ["a setter", "const o = { set x(k) { sum = k; } };", "o.x = j;", "if (sum) n;", BRANCH],
    ["a spread object", "const o = { x: 0 };", "o.x++;", "const { x } = { ...o }; if (x) n;", BRANCH],
    ["a callback", "", "[1, 2].forEach((k) => { sum += k; });", "sum && console.log(n);", BRANCH],
    ["a promise", "", "sum++;", "await Promise.resolve(sum).then((k) => (k ? 1 : 2));", BRANCH],
    [
      "random numbers",
      "",
      "u[j] = Math.random();",
      "await world.send(v, Math.floor(Math.random() * 2));",
      "the state of Math.random",
    ],
    ["a global", "", "sum++;", "globalThis.k = sum;", "code that is not analysed"],
    [
      "a generator",
      "function* g() { for (;;) yield sum++; } const it = g();",
      "it.next();",
      "",
      "code that is not analysed",
    ],
    [
      "an unknown alias",
      "const w = Object.assign({}, { u }).u;",
      "u[j]++;",
      "if (w[0]) n;",
      "code that is not analysed",
    ],
    ["an exit code", "", "sum++;", "process.exit(sum);", "code that is not analysed"],
    ["output", "", "console.log(j);", "", "it prints"],
    ["a hidden call", "const post = () => world.isend(u, 0);", "post();", "", "an MPI call, isend at line 3"],
    ["an exception", "", "if (u[j]) throw new Error();", "try { console.log(n); } catch {}", "may be caught"],
    ["eval", "", "sum++;", 'eval("sum");', "the program uses eval"],
  ])("leaves a body alone for %s", async (_, before, work, after, reason) => {
    const notice = await verdict(before, work, after);
    expect(notice).toContain("alone");
    expect(notice).toContain(reason);
  });
});
