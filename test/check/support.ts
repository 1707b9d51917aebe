import path from "node:path";
import { Board } from "../../src/cli/check/board.ts";
import { perform } from "../../src/cli/check/perform.ts";
import { readRequest } from "../../src/cli/check/request.ts";
import { scratch } from "../support/commands.ts";

/** `smpi check` in this process, which loads the transformer only once. */
export async function check(...words) {
  const reporter = { board: new Board(), notify: () => {}, loaded: () => {} };
  const { code, lines } = await perform(readRequest(words.map(String)), reporter);
  const report = lines.join("\n");
  return { code, report, schedule: /--replay (\S+)/.exec(report)?.[1] };
}

/** Puts on one line what every test program starts with, so that line n of `body` is line n of the file. */
export function program(body) {
  const names = "abort, ANY_SOURCE, sleep, SUM, testAny, waitAll, waitAny, waitSome, world, wtime";
  const head = `import assert from "node:assert"; import { ${names} } from "smpi";`;
  return `${head} const { rank, size } = world, cell = Int32Array.of(rank); ${body}`;
}

export function checkBody(body, np, ...flags) {
  return check("-np", np, ...flags, path.join(scratch({ "app.ts": program(body) }), "app.ts"));
}
