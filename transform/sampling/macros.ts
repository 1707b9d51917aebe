import type { ts as Ts } from "ts-morph";
import { SAMPLING_MACROS } from "../../src/runtime/process/rank-names.ts";
import { InputError } from "../../src/support/errors.ts";
import { shortPath } from "../../src/support/short-path.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import type { Flow } from "../flow/flow.ts";
import { isInBranch } from "../flow/messages.ts";
import { callOf, isAsyncFunction } from "../syntax.ts";
import { ownNodes, suspends } from "./loop-shape.ts";

/** The one function that a call is sure to call. */
function onlyCallee(flow: Flow, call: Ts.Node): Ts.Node | undefined {
  const [routine, other] = flow.callees.get(call) ?? [];
  return other ? undefined : routine?.node;
}

/**
 * An MPI call that is written in the block, or that a function which it calls makes whatever its arguments.
 * Any other is left for the run to find, as the analysis can only say that it may happen.
 */
function certainMpiCall(flow: Flow, block: Ts.Node): { node: Ts.Node; name?: string } | undefined {
  const nodes = new Set(ownNodes(block));
  for (const node of nodes) {
    const callee = onlyCallee(flow, node);
    const reached = callee ? ownNodes(callee) : [];
    const end = reached.findIndex((inner) => ts.isReturnStatement(inner) && isInBranch(inner));
    for (const inner of end < 0 ? reached : reached.slice(0, end)) if (!isInBranch(inner)) nodes.add(inner);
  }
  return flow.effects.find(({ kind, node }) => kind === "mpi" && nodes.has(node) && !flow.callees.has(node));
}

function refuse(context: BundleContext, node: Ts.Node, cause: string): never {
  const { file, line } = context.placeOf(node) ?? { file: context.entry, line: 1 };
  const fix = "A sampled block may be skipped, so it can only compute: move this out of it.";
  throw new InputError(cause, { file: shortPath(file), line, fix });
}

/** Refuses a sampled block that is seen to await or to call MPI. */
export function checkSampledBlocks(context: BundleContext): void {
  if (![...context.apiImports.values()].some((name) => SAMPLING_MACROS.includes(name))) return;
  const { flow } = context;
  if (typeof flow === "string") return;
  for (const { node, name = "" } of flow.effects) {
    if (!SAMPLING_MACROS.includes(name)) continue;
    const where = `the block of ${name} at ${context.describe(node)}`;
    for (const { node: block } of flow.callees.get(node) ?? []) {
      const pause = ownNodes(block).find(suspends);
      if (pause) refuse(context, pause, `an await or yield inside ${where}, which must be synchronous`);
      const call = certainMpiCall(flow, block);
      if (call) refuse(context, call.node, `${call.name} is an MPI call inside ${where}`);
      if (isAsyncFunction(block)) refuse(context, block, `${where} is an async function, and must be synchronous`);
    }
  }
}

/** The calls of macros, also under names that only their values reveal, as when one is passed to a function. */
export function macroCalls(context: BundleContext): Set<Ts.Node> {
  const isPassedAround = ([local, name]: [string, string]): boolean =>
    (SAMPLING_MACROS.includes(name) || name === "sharedMalloc") && !context.uses(local).every(callOf);
  if (![...context.apiImports].some(isPassedAround) || typeof context.flow === "string") return new Set();
  return new Set(context.flow.effects.filter(({ kind }) => kind === "macro").map(({ node }) => node));
}
