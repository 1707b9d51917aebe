import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/goal/patterns.ts";
import { plainFinishTimes } from "./plain-engine.ts";
import { DEFAULTS, finishTimes, goal, ODIN } from "./support.ts";

const latest = (times) => times.reduce((a, b) => Math.max(a, b));

/** Every op depends only on older ones, so most schedules finish. Round figures make many ties. */
function randomBlocks(random, ranks, messages) {
  const below = (count) => random.nextInt(0, count - 1);
  const pick = (...choices) => choices[below(choices.length)];
  const blocks = Array.from({ length: ranks }, () => ({ ops: [], dependencies: [] }));
  const [units, tags, linking, wild] = [pick(1, 2), pick(1, 3, 50), pick(1, 2, 4), pick(0, 0, 1, 2)];
  const add = (rank, fields) => {
    const { ops, dependencies } = blocks[rank];
    for (let count = ops.length > 0 ? below(linking) : 0; count > 0; count--) {
      dependencies.push({ op: ops.length, on: below(ops.length), onStart: pick(true, false) });
    }
    ops.push({ cpu: below(units), nic: below(units), ...fields });
  };
  for (let i = 0; i < messages; i++) {
    const [from, to, amount, tag] = [below(ranks), pick(0, below(ranks)), pick(1, 1, 251, 1001), below(tags)];
    add(from, { kind: "send", amount, peer: to, tag });
    const anyTag = wild > 1 && to % 2 === 0;
    const recvAmount = below(30) === 0 ? 1002 - amount : amount;
    add(to, { kind: "recv", amount: recvAmount, peer: wild > 0 ? -1 : from, tag: anyTag ? -1 : tag });
    if (below(3) === 0) add(below(ranks), { kind: "calc", amount: pick(0, 500, 1500, 20000) });
  }
  return blocks;
}

function textOf({ ops, dependencies }) {
  const statement = ({ kind, amount, peer, tag, cpu, nic }) =>
    kind === "calc"
      ? `calc ${amount} cpu ${cpu}`
      : `${kind} ${amount}b ${kind === "send" ? "to" : "from"} ${peer} tag ${tag} cpu ${cpu} nic ${nic}`;
  return [
    ...ops.map((op, i) => `l${i}: ${statement(op)}`),
    ...dependencies.map(({ op, on, onStart }) => `l${op} ${onStart ? "irequires" : "requires"} l${on}`),
  ].join("\n");
}

test("random schedules finish when the plain rules say, or fail when those leave something over", () => {
  const parameters = fc.record({
    L: fc.constantFrom(0, 2500),
    o: fc.constantFrom(0, 500, 1500),
    g: fc.constantFrom(0, 1000, 4000),
    G: fc.constantFrom(0, 2.5, 6),
    O: fc.constantFrom(0, 8),
    S: fc.constantFrom(0, 1000, 65535),
  });
  const seed = fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 2 }));
  let finished = 0;
  const property = fc.property(seed, fc.integer({ min: 1, max: 6 }), fc.nat(70), parameters, (state, ranks, n, set) => {
    const nextInt = (least, most) => {
      state = (state * 48271) % (2 ** 31 - 1);
      return least + (state % (most - least + 1));
    };
    const blocks = randomBlocks({ nextInt }, ranks, n);
    const [text, expected] = [goal(...blocks.map(textOf)), plainFinishTimes(blocks, set)];
    if (expected) expect(finishTimes(text, set)).toEqual(expected);
    else expect(() => finishTimes(text, set)).toThrow(/unmatched|never released/);
    if (expected) finished++;
  });
  // Crowded ones, in which hundreds of entries share a time or wait for one cpu.
  const examples = [1001, 2002, 3003, 4004].map((state) => [state, 150, 300, DEFAULTS]);
  fc.assert(property, { seed: 11, numRuns: 400, examples });
  expect(finished).toBeGreaterThan(250);
});

test("decimal parameters add up exactly", () => {
  const tenths = { L: 0.1, o: 0.2, g: 0.3, G: 0.7, O: 0.1, S: 100 };
  const whole = { L: 1, o: 2, g: 3, G: 7, O: 1, S: 100 };
  const schedule = generate("alltoall", 9, 13);
  expect(finishTimes(schedule, tenths)).toEqual(finishTimes(schedule, whole).map((time) => time / 10));
});

test.each([
  [DEFAULTS, [1500, 5494]],
  [ODIN, [2299, 9899]],
  [{ ...DEFAULTS, o: 0, O: 3 }, [0, 2500]],
])("an empty message costs a byte less than one of a byte, and never less than nothing", (parameters, times) => {
  expect(finishTimes(goal("send 0b to 1", "recv 0b from 0"), parameters)).toEqual(times);
});

test("a long list of recvs is matched in any order", () => {
  const count = 50_000;
  const lines = (line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
  const text = goal(
    lines((i) => `send 1b to 1 tag ${i}`),
    lines((i) => `recv 1b from 0 tag ${count - 1 - i}`),
  );
  expect(finishTimes(text)).toEqual([count * 1500, count * 1500 + 4000]);
});

describe.each([DEFAULTS, ODIN])("patterns take what their closed forms say, with G = $G", (parameters) => {
  const { L, o, g, G, O } = parameters;
  const bytes = 101;
  const [sO, sG] = [(bytes - 1) * O, (bytes - 1) * G];
  const hop = 2 * o + L + Math.max(sO, sG);
  const sendGap = Math.max(o + sO, g + sG);
  test.each([
    ["binomial-bcast", 1024, 10 * hop],
    ["binary-bcast", 1023, 9 * (hop + sendGap)],
    ["dissemination", 1000, 10 * hop],
    ["linear-scatter", 100_000, hop + 99_998 * sendGap],
    ["linear-gather", 100_000, hop + 99_998 * Math.max(o + Math.max(sO, sG), g + sG)],
    ["pairwise-alltoall", 37, 36 * hop],
  ])("%s", (name, ranks, time) => {
    expect(latest(finishTimes(generate(name, ranks, bytes), parameters))).toBe(time);
    expect(finishTimes(generate(name, 1, bytes), parameters)).toEqual([0]);
  });
});

test("a binomial broadcast reaches every rank of any count", () => {
  for (let ranks = 2; ranks < 70; ranks++) expect(finishTimes(generate("binomial", ranks, 1))).not.toContain(0);
});

test("a rank with 17 children sends in LogGOPSim's order, unless the ordered tree is asked for", () => {
  // The child with the largest subtree, 16 hops deep, comes tenth, and the next largest, of 15 hops, last.
  expect(latest(finishTimes(generate("binomial-bcast", 2 ** 17, 1)))).toBe(16 * 1500 + 16 * 5500);
  expect(latest(finishTimes(generate("ordered-binomial-bcast", 2 ** 17, 1)))).toBe(17 * 5500);
});
