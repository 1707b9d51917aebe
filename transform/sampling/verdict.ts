// Why a loop's body cannot be skipped, or had better not be. Each reason completes "because ...".
import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import type { Effect, Flow, Routine, Write } from "../flow/flow.ts";
import { type Consequence, isWithin, type Region } from "../flow/region.ts";
import { descendants } from "../syntax.ts";
import { exitOf, isLoop, type Loop, ownNodes, suspends, tripCount } from "./loop-shape.ts";

/** Says where a node is. */
export type Describe = (node: Ts.Node) => string;

/** Syntax nodes that an iteration must evaluate to take about a microsecond. */
const LEAST_WORK = 3000;
const LONGEST_QUOTE = 30;

const EFFECTS: Readonly<Record<Exclude<Effect["kind"], "bulk" | "mpi">, string>> = {
  clock: "it reads the clock",
  macro: "it uses a macro itself",
  output: "it prints",
  unknown: "it runs code that is not analysed",
};

function nameWritten({ node, variable, thing }: Write): string {
  if (!variable && !thing) return "the state of Math.random";
  let target = ts.isCallExpression(node) ? (node.expression as Ts.PropertyAccessExpression).expression : node;
  while (ts.isElementAccessExpression(target)) target = target.expression;
  const text = target.getText();
  return text.length <= LONGEST_QUOTE && !text.includes("\n") ? text : "what it writes";
}

function describeConsequence(describe: Describe, { write, steering }: Consequence): string {
  const place = steering.node ? ` at ${describe(steering.node)}` : "";
  return `${nameWritten(write)}, changed at ${describe(write.node)}, may reach ${steering.use}${place}`;
}

/** What rules out even a loop that the user has chosen. */
export function obstacle(describe: Describe, loop: Loop, region: Region | undefined): string | undefined {
  const call = region?.effects.find(({ kind }) => kind === "mpi");
  if (call) return `it makes an MPI call, ${call.name} at ${describe(call.node)}`;
  const pause = ownNodes(loop.statement).find(suspends);
  if (pause) return `it has ${ts.isYieldExpression(pause) ? "a yield" : "an await"} at ${describe(pause)}`;
  const exit = exitOf(loop);
  if (exit) return `it can end the loop, by the ${exit.getFirstToken()?.getText()} at ${describe(exit)}`;
  const isCounted = (write: Write): boolean =>
    write.variable?.uses.some((use) => isWithin(use, loop) && !isWithin(use, loop.statement)) ?? false;
  const hasOwnStep =
    !ts.isWhileStatement(loop) && !ts.isDoStatement(loop) && !(ts.isForStatement(loop) && !loop.incrementor);
  const own = region
    ?.consequences()
    .find(({ write, steering }) => steering.node === loop && (!hasOwnStep || isCounted(write)));
  if (own) return `the loop's own condition depends on ${nameWritten(own.write)}, which the body changes`;
  return !region && !hasOwnStep ? "only its body can bring the loop to an end" : undefined;
}

/** What makes skipping the body change more than computed values. */
export function risk(describe: Describe, region: Region): string | undefined {
  for (const { kind, node } of region.effects) {
    if (kind !== "bulk" && kind !== "mpi") return `${EFFECTS[kind]}, at ${describe(node)}`;
  }
  const thrower = [...region.nodes].find(ts.isThrowStatement);
  if (thrower && descendants(thrower.getSourceFile()).some(ts.isCatchClause))
    return `what it throws at ${describe(thrower)} may be caught`;
  const [consequence] = region.consequences();
  return consequence && describeConsequence(describe, consequence);
}

/** Whether an iteration may take long enough to be timed. */
export function isSubstantial(loop: Loop, flow: Flow): boolean {
  const bulk = new Set(flow.effects.filter(({ kind }) => kind === "bulk").map(({ node }) => node));
  const known = new Map<Routine, number>();
  const workOfRoutine = (routine: Routine): number => {
    if (!known.has(routine)) {
      // A recursion is as good as a loop.
      known.set(routine, LEAST_WORK);
      known.set(routine, workInside(routine.node));
    }
    return known.get(routine) as number;
  };
  const workInside = (node: Ts.Node): number => {
    let work = bulk.has(node) ? LEAST_WORK : 1;
    for (const routine of flow.callees.get(node) ?? []) work += workOfRoutine(routine);
    ts.forEachChild(node, (child) => {
      if (!ts.isFunctionLike(child) || ts.isConstructorDeclaration(child)) work += workInside(child);
    });
    return isLoop(node) ? work * tripCount(node, flow) : work;
  };
  return workInside(loop.statement) >= LEAST_WORK;
}
