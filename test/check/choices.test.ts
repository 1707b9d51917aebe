import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { check, program } from "./support.ts";

// All cases are branches of one program, which is then transformed only once.
const bodies = [];
const folder = mkdtempSync(path.join(os.tmpdir(), "smpi-test-"));
const file = path.join(folder, "app.ts");
beforeAll(() => {
  const branches = bodies.map((body, index) => `if (process.argv[2] === "${index}") {\n${body}\n}\n`);
  writeFileSync(file, program(branches.join("")));
});
afterAll(() => rmSync(folder, { recursive: true }));

function verdict(name, { code = 1, says, np = 2, flags = [] }, body) {
  const index = bodies.push(body) - 1;
  test(name, async () => {
    const result = await check("-np", np, ...flags, file, index);
    expect(result.report).toMatch(says);
    expect(result.code, result.report).toBe(code);
    if (code !== 1 || result.report.includes("Polling went on")) return;
    const replayed = await check("--replay", result.schedule, ...flags, file, index);
    expect(replayed.report.split("\n")[0]).toBe(result.report.split("\n")[0]);
  });
}

/** Rank 1 sends one message, for which rank 0 has `request`. */
const awaiting = (code) =>
  `if (rank === 1) await world.send(cell, 0); else { const request = world.irecv(cell, 1); ${code} }`;

describe("buffering", () => {
  const relay = `
    if (rank === 0) { assert((await world.recv(cell)).source === 1, "overtaken"); await world.recv(cell); }
    if (rank === 1) { await world.send(cell, 0); await world.send(cell, 2); }
    if (rank === 2) { await world.recv(cell, 1); await world.send(cell, 0); }`;
  verdict("some orders need buffered sends", { says: /overtaken[\s\S]*did not show with zero/, np: 3 }, relay);
  verdict(
    "--buffering leaves those out",
    { code: 0, says: /with 1 execution\n/, np: 3, flags: ["--buffering=zero"] },
    relay,
  );

  for (const call of ["bcast(cell)", "bcastValue(1)", "scatterValue([0, 1, 2, 3])"]) {
    verdict(
      `a rank can leave ${call} before its parent in a tree has entered`,
      { says: /overtaken[\s\S]*infinite buffering/, np: 4 },
      `if (rank === 0) { const sending = world.isend(cell, 2); await world.${call}; await sending.wait(); }
      if (rank === 1) await world.${call};
      if (rank === 2) { assert((await world.recv(cell)).source === 0, "overtaken"); await world.${call}; await world.recv(cell); }
      if (rank === 3) { await world.${call}; await world.send(cell, 2); }`,
    );
  }

  verdict(
    "a collective may synchronise",
    { says: /deadlock[\s\S]*may hold each rank/ },
    `if (rank === 0) { await world.bcast(cell); await world.bsend(cell, 1); }
    else { await world.recv(cell, 0); await world.bcast(cell); }`,
  );

  verdict(
    "a deadlock can need one send buffered and another not",
    { says: /deadlock[\s\S]*did not show with zero or infinite/, np: 3 },
    `if (rank === 0) {
      const { source } = await world.recv(cell, ANY_SOURCE, 0); await world.recv(cell, ANY_SOURCE, 0);
      if (source === 2) { await world.send(cell, 2); await world.recv(cell, 2); }
      else { await world.recv(cell, 2); await world.send(cell, 2); }
    }
    if (rank === 1) { await world.send(cell, 0); await world.send(cell, 2); }
    if (rank === 2) { await world.recv(cell, 1); for (const tag of [0, 1]) await world.send(cell, 0, tag); await world.recv(cell, 0); }`,
  );
});

describe("polling", () => {
  verdict(
    "a test may fail after the send",
    { says: /> 2\..*test finds nothing/ },
    awaiting("assert(await request.test());"),
  );

  verdict(
    "the loops of many rounds and ranks do not multiply",
    { code: 0, says: /complete, with \d\d? executions[\s\S]*Polling \(\S*app.ts:\d+\)/, np: 3 },
    `for (let round = 0; round < 10; round++) {
      const request = world.irecv(cell, (rank + size - 1) % size);
      await world.send(Int32Array.of(round), (rank + 1) % size);
      while (!(await request.test())) await sleep(0.001);
    }`,
  );

  verdict(
    "a loop that polls for ever is a deadlock",
    { says: /deadlock[\s\S]*iprobe\(from 1, tag 5\)/ },
    "if (rank === 0) while (!(await world.iprobe(1, 5)));",
  );

  verdict(
    "a loop that gives up after many tries is none",
    { code: 0, says: /complete/ },
    `if (rank === 0) { for (let i = 0; i < 5000; i++) assert(!(await world.iprobe())); await world.send(cell, 1); }
    else { while (!(await world.iprobe(0))); await world.recv(cell, 0); }`,
  );

  verdict(
    "what follows such a loop is explored",
    { says: /came after all/ },
    `if (rank === 0) { for (let i = 0; i < 5000; i++) await world.iprobe(); await world.send(cell, 1); }
    else { const early = await world.iprobe(0); await world.recv(cell, 0); assert(!early, "came after all"); }`,
  );

  for (const claim of ["polls < 50", "polls > 0", "polls !== 2"]) {
    const body = awaiting(`let polls = 0; while (!(await request.test())) polls++; assert(${claim});`);
    verdict(`a count of polls can break ${claim}`, { says: /AssertionError/ }, body);
  }

  verdict(
    "every round of a loop that gives up is explored",
    { says: /finds nothing, 17 times/ },
    awaiting("let i = 0; while (i < 30 && !(await request.test())) i++; await request.wait(); assert(i !== 17);"),
  );

  const watchdog = awaiting(`for (let i = 0; !(await request.test()); i++) assert(i < 300, "gave up");`);
  verdict("the verdict says how far a loop was followed", { code: 0, says: /went round 100 times/ }, watchdog);
  verdict("--max-polls follows it further", { says: /gave up/, flags: ["--max-polls", 400] }, watchdog);

  verdict(
    "a deadline can pass",
    { says: /too late/ },
    awaiting(`while (!(await request.test())) assert(wtime() < 60, "too late");`),
  );

  verdict(
    "a loop that communicates between its polls hits a bound",
    { code: 3, says: /incomplete.*--max-polls 10/ },
    awaiting(
      "while (!(await request.test())) { await world.bsend(new Int8Array(1), 0); await world.recv(new Int8Array(1), 0); }",
    ),
  );
});

describe("ranks with several strands", () => {
  const fromBoth = (code) => `if (rank > 0) await world.send(cell, 0);
    else { const calls = [1, 2].map((source) => world.recv(new Int32Array(1), source)); ${code} }`;
  const fails = { says: /AssertionError/, np: 3 };

  verdict("either side can win a Promise.race", fails, fromBoth("assert((await Promise.race(calls)).source === 1);"));
  verdict("or a Promise.any", fails, fromBoth("assert((await Promise.any(calls)).source === 1);"));
  verdict(
    "strands go on in either order",
    fails,
    fromBoth(
      "let last; await Promise.all(calls.map(async (call) => { last = await call; })); assert(last.source === 2);",
    ),
  );
  verdict(
    "the members of a Promise.all run in one order",
    { code: 0, says: /complete, with 2 executions/, np: 3 },
    fromBoth("await Promise.all(calls);"),
  );

  verdict(
    "a timer can beat a message",
    { says: /abort\(4\)[\s\S]*a timer fires/ },
    awaiting("const timer = setTimeout(() => abort(4), 5000); await request.wait(); clearTimeout(timer);"),
  );
  verdict(
    "timers keep their own order, and an interval does not make the search endless",
    { code: 0, says: /complete/ },
    awaiting(`const order = []; setTimeout(() => order.push(2), 20); setTimeout(() => order.push(1), 10);
      const beat = setInterval(() => {}, 1000); await request.wait(); clearInterval(beat);
      await sleep(1); assert.deepEqual(order, [1, 2]);`),
  );
});

describe("other failures", () => {
  const failures = [
    [/receive buffer of irecv at \S*app.ts:\d+ was changed/, awaiting("cell[0] = 7; await request.wait();")],
    [
      /send buffer of isend/,
      "if (rank) await world.recv(cell); else { const r = world.isend(cell, 1); cell[0]++; await r.wait(); }",
    ],
    [/1 message was sent but never received/, "if (rank === 0) await world.bsend(cell, 1);"],
    [/deadlock[\s\S]*never received/, "if (rank === 0) await world.send(cell, 1);"],
    [/1 collective call was not joined/, "if (rank === 0) await world.bcast(cell);", "--buffering=infinite"],
    [/rank 1 exited with code 5/, "if (rank === 1) process.exit(5);"],
    [/awaits a promise that nothing settles/, "await new Promise(() => {});"],
    [/cancelled before it matches/, awaiting("request.cancel(); assert(!(await request.wait()).cancelled);")],
  ];
  for (const [says, body, ...flags] of failures) verdict(says.source, { says, flags }, body);
});

describe("no false alarm", () => {
  const passes = { code: 0, says: /is deterministic/ };
  verdict(
    "over a freed receive",
    passes,
    "if (rank === 1) await world.ssend(cell, 0); else world.irecv(cell, 1).free(); await world.barrier(); assert(cell[0] === 1);",
  );
  verdict(
    "over an iprobe for what a probe has shown",
    passes,
    "if (rank) await world.send(cell, 0); else { await world.probe(); assert(await world.iprobe()); await world.recv(cell); }",
  );
  verdict(
    "over a value that V8 serializes differently the second time",
    passes,
    `const point = (x) => ({ onlyHere: x });
    if (rank) { await world.sendValue(point(1), 0); point(0.5); } else await world.recvValue();`,
  );
  verdict(
    "over the results of value collectives",
    { ...passes, np: 5 },
    `const join = (a, b) => a + b, upTo = (end) => "01234".slice(0, end);
    assert.equal(await world.scanValue(String(rank), join), upTo(rank + 1));
    assert.equal(await world.exscanValue(String(rank), join), rank ? upTo(rank) : undefined);
    assert.equal(await world.reduceValue(String(rank), join, 3), rank === 3 ? upTo(5) : undefined);`,
  );
});
