import path from "node:path";
import { expect } from "vitest";
import { EXACT, node, root, scratch, smpirun } from "../support/commands.ts";

const TSX = path.join(root, "node_modules/tsx/dist/cli.mjs");
const RANKS = [0, 1, 2];

/** The lines that one rank printed, from a run with -tag-output. */
export const linesOf = (run, rank) =>
  run.lines.filter((line) => line.startsWith(`[${rank}] `)).map((line) => line.slice(`[${rank}] `.length));

/** Checks that each of several folded ranks prints just what the program prints in a Node process of its own. */
export function expectSameAsNode(entry, files, { args = [] } = {}) {
  const cwd = scratch(files);
  const alone = node([...(entry.endsWith("ts") ? [TSX] : []), entry, ...args], { cwd });
  expect(alone.code, alone.stderr).toBe(0);
  expect(alone.lines.length).toBeGreaterThan(0);
  const folded = smpirun(["-np", RANKS.length, ...EXACT, "-tag-output", entry, ...args], { cwd });
  expect(folded.code, folded.stderr).toBe(0);
  for (const rank of RANKS) expect(linesOf(folded, rank).filter(Boolean)).toEqual(alone.lines);
}
