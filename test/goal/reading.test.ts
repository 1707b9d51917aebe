import path from "node:path";
import { describe, expect, test } from "vitest";
import { readSchedule } from "../../src/goal/parser.ts";
import { scratch } from "../support/commands.ts";
import { DEFAULTS, finishTimes, goal, parse } from "./support.ts";

const CLEAN = goal("a: calc 100\nb: send 8b to 1 tag 3\nb requires a", "recv 8b from -1 tag -1");
const TIMES = [1600, 5642];
const LOOSE = `/* Größe: 8 B } */ num_ranks 2 // two
  rank 0
  {
\t  a : calc 0100   // think
    b:send 8 b to 1 nic 0 tag 3 /* eager */
    b requires a }
  rank 1 { recv 8b from -1 tag -1 }`;

describe("a schedule reads the same", () => {
  test.each([
    ["clean", CLEAN],
    ["indented, with trailing comments", LOOSE],
    ["with CRLF", LOOSE.replaceAll("\n", "\r\n")],
    ["with CR", LOOSE.replaceAll("\n", "\r")],
    ["with a byte-order mark", `\ufeff${LOOSE}`],
    ["in Latin-1", Buffer.from(LOOSE, "latin1")],
    ["in UTF-16LE", Buffer.from(`\ufeff${LOOSE}`, "utf16le")],
    ["in UTF-16BE", Buffer.from(`\ufeff${LOOSE}`, "utf16le").swap16()],
    ["in UTF-16 without a mark", Buffer.from(LOOSE, "utf16le")],
  ])("%s", (_, content) => {
    const file = path.join(scratch({ "s.goal": content }), "s.goal");
    expect(finishTimes(readSchedule(file, () => {}))).toEqual(TIMES);
  });
});

test("labels may look like keywords, and are local to their block", () => {
  const block = "sender: calc 1\nrequires: calc 2\ntag: calc 4\nrank_0: calc 8\nrequires requires tag";
  expect(finishTimes(goal(block, block))).toEqual([15, 15]);
});

test("of a label that is defined twice, the first counts, with a warning", () => {
  const notices = [];
  const text = goal("a: calc 1\na: recv 1b from 0\nb: send 1b to 0\nb requires a");
  expect(finishTimes(parse(text, (notice) => notices.push(notice)))).toEqual([5501]);
  expect(notices).toEqual(['warning: s.goal:4: label "a" is already on line 3, which counts']);
});

test("a block may have many labels", () => {
  const chain = Array.from({ length: 20_000 }, (_, i) => `l${i}: send 1b to 1${i ? `\nl${i} requires l${i - 1}` : ""}`);
  const text = goal(chain.join("\n"), "recv 1b from 0\n".repeat(20_000));
  expect(finishTimes(text, { ...DEFAULTS, S: 0 })[1]).toBe(20_000 * 4000 + 1500);
});

test.each([
  ["", 's.goal:1: expected "num_ranks", but found the end of the file'],
  ["num_ranks 0", "s.goal:1: num_ranks is 0"],
  ["num_ranks 99999999999", "s.goal:1: the number of ranks is 99999999999, but at most 33,554,432"],
  ["num_ranks 2\nrank 0 {}\n", "s.goal:3: expected the block of rank 1, but found the end of the file"],
  ["num_ranks 2\nrank 1 {}", "s.goal:2: expected the block of rank 0, but found rank 1"],
  ["num_ranks 1\nrank 0 {}\nrank 1 {}", 's.goal:3: expected the end of the file, but found "rank 1 {}"'],
  ["num_ranks 2\nrank 0 {\ncalc 1\nrank 1 {}", "s.goal:4: the block of rank 0 is not closed"],
  ["num_ranks 1\r\n/* a\r\nb */\r\n/* c", "s.goal:4: this comment is never closed"],
  ["\u0001\u0000\u0002\u0003", "s.goal:1: this schedule is not a text file"],
  [goal("send 8b to 1"), "s.goal:3: the destination is 1, but at most 0"],
  [goal("send 8 to 0"), 's.goal:3: expected "b", but found "to 0"'],
  [goal("send 8b to -1"), "s.goal:3: expected the destination, a whole number from 0 up"],
  [goal("calc 1.5"), 's.goal:3: expected the duration, a whole number from 0 up, but found "1.5"'],
  [goal("calc 1 cpu 255"), "s.goal:3: the cpu is 255, but at most 254"],
  [goal("calc 1 nic 1"), 's.goal:3: expected an option or the end of the line, but found "nic 1"'],
  [goal("a: sned 8b to 0"), 'Did you mean "send"?'],
  [goal("a: calc 1\na require a"), 'Did you mean "requires"?'],
  [goal("a: calc 1", "b: calc 1\nb requires a"), 's.goal:7: unknown label "a"'],
])("%j is refused", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

describe("a schedule that cannot finish names the label and line of", () => {
  test.each([
    [
      "an unmatched recv",
      goal("", "in: recv 8b from 0"),
      /^s.goal:6: 1 recv is unmatched:\n.*rank 1 +in: recv 8b from 0/,
    ],
    [
      "an unmatched send",
      goal("out: send 8b to 1", ""),
      /^s.goal:3: 1 send is unmatched:\n.*rank 0 +out: send 8b to 1/,
    ],
    ["tags that differ", goal("a: send 8b to 1 tag 1", "b: recv 8b from 0"), /:6 .* b: .*:3 .* a: .*same tag/s],
    [
      "a cycle, and not what is behind it",
      goal("c: calc 1\na: calc 1\nb: calc 1\na requires b\nb irequires a\nc requires b"),
      /^s.goal:4: .*cycle.*\n.* a: calc 1 +waits for b \(line 5\)\n.* b: calc 1 +waits for a \(line 4\)\nRemove/,
    ],
    ["an op that requires itself", goal("a: calc 1\na requires a"), /cycle.*\n.*waits for a \(line 3\)/],
    [
      "ops that a deadlock never releases",
      goal(...[1, 0].map((peer) => `s: send 99999b to ${peer}\nr: recv 99999b from ${peer}\nr requires s`)),
      /2 operations are never released:\n +s.goal:4 .* r: recv .*waits for s \(line 3\).*above S/s,
    ],
  ])("%s", (_, text, message) => {
    expect(() => finishTimes(text)).toThrow(message);
  });
});
