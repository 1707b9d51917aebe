import path from "node:path";
import { InputError } from "../../src/support/errors.ts";
import { formatRanges } from "../../src/support/format.ts";
import { shortPath } from "../../src/support/short-path.ts";
import { didYouMean } from "../../src/support/suggest.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import type { Flow } from "../flow/flow.ts";
import { Region } from "../flow/region.ts";
import { ownerOf } from "../flow/variables.ts";
import type { Place } from "../program.ts";
import { RANK } from "../syntax.ts";
import { isLoop, type Loop, tripCount } from "./loop-shape.ts";
import { type Describe, isSubstantial, obstacle, risk } from "./verdict.ts";

/** A loop that goes round less often than this is over before its body has been measured. */
const FEWEST_ITERATIONS = 12;
const MOST_REASONS = 20;
const TOO_SMALL = "an iteration is too short to gain from sampling";

interface Verdict {
  readonly loop: Loop;
  readonly region: Region;
  /** Why the loop is left alone, if it is. */
  readonly reason: string | undefined;
}

function wrap(context: BundleContext, loop: Loop, mayGiveUp: boolean): void {
  const site = context.addSite(loop);
  const guard = `${RANK}_loop${site}`;
  context.prologue.add(`const ${guard} = ${RANK}.sampledLoop(${site}, ${mayGiveUp});`);
  context.edits.wrap(
    loop.statement,
    `{ if (${guard}.isOff || ${guard}.begin()) try { `,
    ` } finally { if (!${guard}.isOff) ${guard}.end(); } }`,
  );
  context.notices.push(`sampling the loop at ${context.describe(loop)}`);
}

function findFile(context: BundleContext, { file }: Place): string {
  const matches = context.files.filter((known) => known === file || known.endsWith(path.sep + file));
  if (matches.length === 1) return matches[0];
  const names = (matches.length > 0 ? matches : context.files).map((known) => shortPath(known));
  const cause = matches.length > 0 ? "which may be any of several files" : "which is not a file of this program";
  const fix =
    (matches.length === 0 && didYouMean(shortPath(file), names)) || `Choose among ${names.slice(0, 10).join(", ")}.`;
  throw new InputError(`-sample names ${path.isAbsolute(file) ? shortPath(file) : file}, ${cause}`, { fix });
}

/** The outermost loop that starts on the line. */
function findLoop(context: BundleContext, wanted: Place): Loop {
  const file = findFile(context, wanted);
  const loops = context.nodes.filter(isLoop).filter((loop) => context.placeOf(loop)?.file === file);
  const lineOf = (loop: Loop): number => (context.placeOf(loop) as Place).line;
  const distance = (loop: Loop): number => Math.abs(lineOf(loop) - wanted.line);
  const [nearest] = loops.toSorted((a, b) => distance(a) - distance(b));
  if (nearest && distance(nearest) === 0) return nearest;
  const fix = nearest
    ? `The nearest is at ${context.describe(nearest)}.`
    : "The program uses no for, while or do loop of this file.";
  throw new InputError("-sample finds no loop that starts on this line", {
    file: shortPath(file),
    line: wanted.line,
    fix,
  });
}

function sampleChosen(context: BundleContext, loop: Loop): Region | undefined {
  const { flow } = context;
  const describe = context.describe.bind(context);
  const region = typeof flow === "string" ? undefined : new Region(flow, loop.statement);
  const reason = obstacle(describe, loop, region);
  if (reason) {
    const { file, line } = context.placeOf(loop) as Place;
    const fix = "Choose a loop whose body only computes, or put sampleLocal around the part that does.";
    throw new InputError(`-sample cannot skip this loop's body, because ${reason}`, {
      file: shortPath(file),
      line,
      fix,
    });
  }
  wrap(context, loop, false);
  const warning = region && risk(describe, region);
  if (warning) context.notices.push(`warning: skipping that loop's body may change what the program does: ${warning}`);
  return region;
}

/** The regions of the program's own sampled blocks, in which nothing more is wrapped. */
function macroRegions(flow: Flow): Region[] {
  return flow.effects
    .filter(({ kind, name }) => kind === "macro" && name !== "sharedMalloc")
    .map(({ node }) => new Region(flow, node));
}

/** "line 4" within `file`, and else "line 4 of util.ts". */
function linesFrom(context: BundleContext, file: string | undefined): Describe {
  return (node): string => {
    const place = context.placeOf(node) ?? { file: context.entry, line: 1 };
    return `line ${place.line}${place.file === file ? "" : ` of ${shortPath(place.file)}`}`;
  };
}

function reportLeft(context: BundleContext, left: readonly Verdict[]): void {
  const { notices } = context;
  const refused = left.filter(({ reason }) => reason !== TOO_SMALL);
  for (const { loop, reason } of refused.slice(0, MOST_REASONS)) {
    notices.push(`-sample auto leaves ${linesFrom(context, undefined)(loop)} alone: ${reason}`);
  }
  if (refused.length > MOST_REASONS)
    notices.push(`-sample auto leaves ${refused.length - MOST_REASONS} more loops alone`);
  const small = left.filter(({ reason }) => reason === TOO_SMALL).map(({ loop }) => context.placeOf(loop) as Place);
  for (const file of new Set(small.map((place) => place.file))) {
    const lines = [...new Set(small.filter((place) => place.file === file).map(({ line }) => line))];
    const where = `${lines.length === 1 ? "line" : "lines"} ${formatRanges(lines)} of ${shortPath(file)}`;
    notices.push(`-sample auto leaves ${where} alone: ${TOO_SMALL}`);
  }
}

function judge(context: BundleContext, flow: Flow, loop: Loop): Verdict {
  const region = new Region(flow, loop.statement);
  const describe = linesFrom(context, context.fileOf(loop));
  const runsOnce = ownerOf(loop) === undefined && !ts.findAncestor(loop.parent, isLoop);
  const reason =
    obstacle(describe, loop, region) ??
    (isSubstantial(loop, flow) ? risk(describe, region) : TOO_SMALL) ??
    (runsOnce && tripCount(loop, flow) < FEWEST_ITERATIONS ? "it has too few iterations" : undefined);
  return { loop, region, reason };
}

function sampleAutomatically(context: BundleContext, flow: Flow, chosen: ReadonlyMap<Loop, Region | undefined>): void {
  const taken = [...chosen.values(), ...macroRegions(flow)];
  const verdicts = context.nodes
    .filter(isLoop)
    .filter((loop) => context.isUsersOwn(loop) && !chosen.has(loop) && !taken.some((region) => region?.owns(loop)))
    .map((loop) => judge(context, flow, loop));
  const safe = verdicts.filter(({ reason }) => !reason);
  const outermost = verdicts.filter(
    ({ loop }) => !safe.some((outer) => outer.loop !== loop && outer.region.owns(loop)),
  );
  for (const { loop, reason } of outermost) if (!reason) wrap(context, loop, true);
  if (safe.length === 0) context.notices.push("-sample auto found no loop to sample");
  reportLeft(
    context,
    outermost.filter(({ reason }) => reason),
  );
}

/** Makes the bodies of the loops that `-sample` asks for skippable, in place, so that their variables stay as they are. */
export function sampleLoops(context: BundleContext): void {
  const { samples = [], importer } = context.options;
  if (importer) return;
  const loops = new Set(samples.filter((sample) => sample !== "auto").map((place) => findLoop(context, place)));
  const chosen = new Map([...loops].map((loop) => [loop, sampleChosen(context, loop)]));
  if (!samples.includes("auto")) return;
  const { flow } = context;
  if (typeof flow === "string") context.notices.push(`-sample auto leaves all loops alone, because ${flow}`);
  else sampleAutomatically(context, flow, chosen);
}
