import path from "node:path";
import { expect, test } from "vitest";
import { root, simulate } from "../support/commands.ts";

const PROGRAM = `import { world } from "smpi";
const data = new Int32Array(4).fill(world.rank);
await world.bcast(data, 2);
console.log(data.join());
`;

const withAlgorithm = (source) =>
  simulate(PROGRAM, { np: 3, flags: ["--cfg=smpi/bcast:./mine.ts"], files: { "mine.ts": source } });
const generator = (body) => `export default function* (channel: any, data: any, root: number) {\n${body}\n}\n`;

test("the example runs in place of the built-in broadcast", () => {
  const example = path.join(root, "examples/my-bcast.ts");
  const run = simulate(PROGRAM, { np: 7, flags: [`--cfg=smpi/bcast:${example}`] });
  expect(run.lines).toEqual(Array(7).fill("2,2,2,2"));
  expect(run.result()).toMatchObject({ messages: 6, algorithms: { bcast: [example] } });
});

test("an algorithm may import the package, ask for hosts, narrow its channel and give notice", () => {
  const run = withAlgorithm(`import { asBytes, type Channel, EMPTY, type Span } from "smpi/collectives";
    export default function* (channel: Channel, data: Span, root: number) {
      const { leaders } = yield* channel.hosts();
      channel.notice(\`found \${leaders.length} hosts\`);
      yield channel.exchange(EMPTY, channel.rank, EMPTY, channel.rank);
      const line = channel.among([root, ...leaders.filter((rank) => rank !== root)]);
      if (line.rank > 0) yield line.receive(asBytes(data), line.rank - 1);
      if (line.rank < line.size - 1) yield line.send(asBytes(data), line.rank + 1);
    }`);
  expect(run.lines).toEqual(Array(3).fill("2,2,2,2"));
  expect(run.stderr.match(/found 3 hosts/g)).toHaveLength(1);
});

test.each([
  ["an async function", "export default async function () {}", 2, /mine\.ts: .*an async function\n.*function\* bcast/],
  ["no default export", "export function* bcast() {}", 2, /mine\.ts: .*no default export/],
  ["a syntax error", generator("let = = 1;"), 2, /mine\.ts:2: /],
  ["a plain function", "export default function () {}", 1, /mine\.ts: it did not return a generator/],
  ["a deadlock", generator("yield channel.receive(data, root);"), 1, /deadlock[\s\S]*bcast/],
])("%s ends the job", (_, source, code, message) => {
  const run = withAlgorithm(source);
  expect(run.stderr).toMatch(message);
  expect(run.stderr).not.toContain("/dist/");
  expect(run.code).toBe(code);
});

test("a mistake in the algorithm fails the call, in terms of the algorithm's file", () => {
  const mistakes = [
    ["data.nothing();", /mine\.ts:2: TypeError: data\.nothing is not a function/],
    ["yield channel.send(data, 3);", /mine\.ts:3: 3 is not a rank/],
    ["yield channel.send(data.slice(1, 2), 0);", /mine\.ts:4: a slice of 2 elements/],
    ["yield channel.send(data.array, 0);", /mine\.ts:5: .*must be a Span/],
    ["channel.among([]);", /mine\.ts:6: .*must include the caller/],
    ["yield channel.hosts();", /mine\.ts: .*not a message.*yield\*/],
    ["channel.receive(data, root);", /mine\.ts: .*without waiting for its receive from 0/],
  ];
  const program = `import { world } from "smpi";
    for (let i = 0; i < ${mistakes.length}; i++) await world.bcast(new Int32Array(i)).catch((error) => console.log(error.message));`;
  const files = { "mine.ts": generator(mistakes.map(([line], i) => `if (data.length === ${i}) ${line}`).join("\n")) };
  const run = simulate(program, { np: 1, flags: ["--cfg=smpi/bcast:./mine.ts"], files });
  expect(run.lines).toEqual(mistakes.map(([, message]) => expect.stringMatching(message)));
});
