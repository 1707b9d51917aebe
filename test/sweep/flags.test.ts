import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRequest } from "../../src/sweep/flags.ts";
import { joinWords, splitWords } from "../../src/sweep/plan/words.ts";

const request = (line, notify = () => {}) => parseRequest(splitWords(line), notify);

test.each([
  ["-np 4", [4]],
  ["-n=8,2,2 --np '1, 4'", [1, 2, 4, 8]],
  ["-np=2-4", [2, 3, 4]],
  ["--np 1..20x2", [1, 2, 4, 8, 16]],
  ["-np '1..9*3 10..30+10'", [1, 3, 9, 10, 20, 30]],
])("%s", (flags, counts) => {
  expect(request(`${flags} app.ts`).rankCounts).toEqual(counts);
});

test("lists and repeated flags add up, under a setting's main name", () => {
  const settings = "--cfg=smpi/lat-factor:1,2 -cfg network/latency_factor:2,3 --cfg=smpi/shared-modules:a,b";
  const { axes } = request(`-np 1 -p ./a.xml,b -platform a.xml ${settings} -a '-x 1' -a '' app.ts S`);
  expect(Object.fromEntries(axes)).toEqual({
    platform: ["a.xml", "b"],
    "network/latency-factor": ["1", "2", "3"],
    "smpi/shared-modules": ["a,b"],
    arguments: ["S -x 1", "S"],
  });
});

test("a flag of the sweep's that the program will get draws a warning, unless it follows --", () => {
  const notices = [];
  const { axes } = request("-np 1 app.ts --jobs 2 -- -o", (notice) => notices.push(notice));
  expect(axes.get("arguments")).toEqual(["--jobs 2 -o"]);
  expect(notices).toEqual(["warning: --jobs follows the program's name, so the program gets it"]);
});

test.each([
  ["app.ts", "how many ranks?"],
  ["-np", "-np needs a value"],
  ["-np 0 app.ts", "from 1 to"],
  ["-np 8..2 app.ts", "1..1024x2"],
  ["-np 1..8x1 app.ts", "1..1024x2"],
  ["-np 1..30000000 app.ts", "over the limit"],
  ["-np 1 --jobs 0 app.ts", '--jobs cannot be "0"'],
  ["-np 1 --timeout soon app.ts", "is not a time"],
  ["-np 1 -platfrom x app.ts", "Did you mean --platform?"],
  ["-np 1 --cfg=smpi/bcats:x app.ts", 'Did you mean "smpi/bcast"?'],
  ["-np 1 --cfg=smpi/bcast:a,,b app.ts", "an empty value"],
  ["-np 1 -p torus --latency 1us app.ts", "shape the default cluster"],
  [`-np 1 -a "it's" app.ts`, "left open"],
])("%s is refused", (line, message) => {
  expect(() => request(line)).toThrow(message);
});

test("joined words split again, here and in a shell", () => {
  const word = fc.string({ unit: fc.constantFrom(..."a '\"\\$*\n;é=") });
  const words = fc.sample(word, { seed: 1, numRuns: 300 });
  expect(splitWords(joinWords(words))).toEqual(words);
  const printed = execFileSync("sh", ["-c", `printf '%s|' ${joinWords(words)}`], { encoding: "utf8" });
  expect(printed).toBe(`${words.join("|")}|`);
});
