import { ANY_SOURCE, ANY_TAG } from "../mpi/operation.ts";
import { InputError } from "../support/errors.ts";
import { formatCount, formatTable, plural } from "../support/format.ts";
import { DONE, type Progress, RELEASED, STARTED } from "./progress.ts";
import { CALC, dependentOf, isOnStart, RECV, type Schedule, SEND } from "./schedule.ts";

/** The most ops that a message lists for one fault. */
const LISTED = 8;

/** The op as a file would have it. */
function statementOf(schedule: Schedule, op: number): string {
  const label = schedule.source.labelOf(op);
  const head = label === undefined ? "" : `${label}: `;
  const [kind, amount, peer, tag] = [schedule.kind(op), schedule.amount(op), schedule.peer(op), schedule.tag(op)];
  if (kind === CALC) return `${head}calc ${amount}`;
  const transfer = kind === SEND ? `send ${amount}b to` : `recv ${amount}b from`;
  return `${head}${transfer} ${peer} tag ${tag === ANY_TAG ? tag : tag >>> 0}`;
}

function nameOf({ source }: Schedule, op: number): string {
  return `${source.labelOf(op)} (line ${source.lineOf(op)})`;
}

function list(schedule: Schedule, heading: string, ops: ArrayLike<number>, remark?: (op: number) => string): string {
  const rows = Array.from({ length: Math.min(ops.length, LISTED) }, (_, i) => [
    schedule.describeLine(schedule.source.lineOf(ops[i])),
    `rank ${schedule.rank(ops[i])}`,
    statementOf(schedule, ops[i]),
    remark?.(ops[i]) ?? "",
  ]);
  const more = ops.length > LISTED ? `\n  and ${formatCount(ops.length - LISTED)} more` : "";
  return `${heading}:\n${formatTable(rows, "  ")}${more}`;
}

function opsWhere({ ops }: Schedule, accepts: (op: number) => boolean): Int32Array {
  const found = new Int32Array(ops);
  let count = 0;
  for (let op = 0; op < ops; op++) if (accepts(op)) found[count++] = op;
  return found.subarray(0, count);
}

/** Calls back with each dependency that has not been met. */
function forEachUnmet(schedule: Schedule, progress: Progress, visit: (dependent: number, on: number) => void): void {
  for (let op = 0; op < schedule.ops; op++) {
    const state = progress.stateOf(op);
    if (state === DONE) continue;
    for (let i = schedule.firstEdge(op); i < schedule.firstEdge(op + 1); i++) {
      if (state !== STARTED || !isOnStart(schedule.edges[i])) visit(dependentOf(schedule.edges[i]), op);
    }
  }
}

/** The ops that could not be released even if every message came: those on a cycle, and those behind one. */
function behindCycles(schedule: Schedule): (op: number) => boolean {
  const { ops, edges } = schedule;
  const missing = new Int32Array(ops);
  for (let i = 0; i < schedule.firstEdge(ops); i++) missing[dependentOf(edges[i])]++;
  const ready = Array.from(opsWhere(schedule, (op) => missing[op] === 0));
  for (let op = ready.pop(); op !== undefined; op = ready.pop()) {
    for (let i = schedule.firstEdge(op); i < schedule.firstEdge(op + 1); i++) {
      if (--missing[dependentOf(edges[i])] === 0) ready.push(dependentOf(edges[i]));
    }
  }
  return (op: number): boolean => missing[op] > 0;
}

/** Every op behind a cycle waits for another such, so following them leads into one. */
function cycleFrom(start: number, awaited: Int32Array): number[] {
  let onCycle = start;
  for (let i = 0; i < awaited.length; i++) onCycle = awaited[onCycle];
  let first = onCycle;
  for (let op = awaited[onCycle]; op !== onCycle; op = awaited[op]) first = Math.min(first, op);
  const cycle = [first];
  for (let op = awaited[first]; op !== first; op = awaited[op]) cycle.push(op);
  return cycle;
}

function checkAcyclic(schedule: Schedule, progress: Progress, unreleased: Int32Array): void {
  const isStuck = behindCycles(schedule);
  const start = unreleased.find(isStuck);
  if (start === undefined) return;
  const awaited = new Int32Array(schedule.ops);
  forEachUnmet(schedule, progress, (dependent, on) => {
    if (isStuck(on)) awaited[dependent] = on;
  });
  const cycle = cycleFrom(start, awaited);
  const heading = `the dependencies of rank ${schedule.rank(start)} form a cycle, whose operations are never released`;
  const cause = list(schedule, heading, cycle, (op) => `waits for ${nameOf(schedule, awaited[op])}`);
  throw faultAt(schedule, cycle[0], cause, "Remove one of these dependencies.");
}

function faultAt({ source }: Schedule, op: number, cause: string, fix: string): InputError {
  return new InputError(cause, { file: source.name, line: source.lineOf(op), fix });
}

/** A message and a recv that are both left over between the same ranks can differ only in their tags. */
function differInTags(schedule: Schedule, sends: Int32Array, recvs: Int32Array): boolean {
  const pair = (source: number, destination: number): string => `${source} ${destination}`;
  const open = new Set(Array.from(recvs.subarray(0, LISTED), (op) => pair(schedule.peer(op), schedule.rank(op))));
  return sends.some((op) => [schedule.rank(op), ANY_SOURCE].some((from) => open.has(pair(from, schedule.peer(op)))));
}

function fixFor(schedule: Schedule, sends: Int32Array, recvs: Int32Array, unreleased: Int32Array): string {
  if (sends.length + recvs.length === 0) {
    return "A send above S bytes is never done if a recv of at most S bytes finds its message. Give both one size.";
  }
  if (differInTags(schedule, sends, recvs))
    return "A recv matches only a send with the same tag, unless it has tag -1.";
  if (unreleased.length === 0) return "Give every send a recv on its destination, and every recv a send.";
  return "Each send needs a recv that does not wait for it, and each recv a send. A send above S waits for its recv.";
}

/** Throws an InputError that says what is left, unless every op ran and was matched. `unreceived` holds sends. */
export function checkCompleted(schedule: Schedule, progress: Progress, unreceived: Iterable<number>): void {
  const sends = Int32Array.from(unreceived).sort();
  if (sends.length === 0 && progress.allDone()) return;
  const recvs = opsWhere(schedule, (op) => schedule.kind(op) === RECV && progress.stateOf(op) === STARTED);
  const unreleased = opsWhere(schedule, (op) => progress.stateOf(op) > RELEASED);
  // A send may stay started though it was matched, which matters only if something waits for it.
  if (sends.length + recvs.length + unreleased.length === 0) return;
  checkAcyclic(schedule, progress, unreleased);
  const awaited = new Int32Array(schedule.ops);
  forEachUnmet(schedule, progress, (dependent, on) => {
    awaited[dependent] = on;
  });
  const section = (ops: Int32Array, noun: string, fault: string, remark?: (op: number) => string): string[] =>
    ops.length > 0 ? [list(schedule, `${plural(ops.length, `${noun} is`, `${noun}s are`)} ${fault}`, ops, remark)] : [];
  const cause = [
    ...section(recvs, "recv", "unmatched"),
    ...section(sends, "send", "unmatched"),
    ...section(unreleased, "operation", "never released", (op) => `waits for ${nameOf(schedule, awaited[op])}`),
  ].join("\n");
  throw faultAt(schedule, recvs[0] ?? sends[0] ?? unreleased[0], cause, fixFor(schedule, sends, recvs, unreleased));
}
