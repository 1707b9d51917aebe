import type { ts as Ts } from "ts-morph";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import {
  callOf,
  descendants,
  isAsyncFunction,
  isFunctionLiteral,
  isNamed,
  lastName,
  propertyRead,
  RANK,
} from "../syntax.ts";

const PROMISE_METHODS: readonly (string | undefined)[] = ["then", "catch", "finally"];
const STOPPING_NAMES: readonly string[] = ["exit", "abort"];

function isPromiseCallback(node: Ts.Node): node is Ts.ArrowFunction | Ts.FunctionExpression {
  const { parent } = node;
  if (!isFunctionLiteral(node) || node.asteriskToken || !ts.isCallExpression(parent)) return false;
  return ts.isPropertyAccessExpression(parent.expression) && PROMISE_METHODS.includes(lastName(parent.expression));
}

/** Whether the program names `exit` or `abort` at all, or is part of one that might. */
function canStop(context: BundleContext): boolean {
  const mentions = (node: Ts.Node): boolean => {
    if (!(ts.isIdentifier(node) || ts.isStringLiteral(node)) || !STOPPING_NAMES.includes(node.text)) return false;
    return !ts.isImportSpecifier(node.parent) || context.uses(node.parent.name.text).length > 0;
  };
  return context.options.importer !== undefined || context.nodes.some(mentions);
}

/** A function body may declare a name both with `var` and as a function, which a block may not. */
function fitsInBlock(body: Ts.Block): boolean {
  const functions = body.statements.filter(ts.isFunctionDeclaration).map(({ name }) => name?.text);
  const clashes = (node: Ts.Node): boolean => ts.isVariableDeclaration(node) && functions.includes(lastName(node.name));
  return functions.length === 0 || !descendants(body).some(clashes);
}

/** Has every exception that becomes a rejection pass through the rank, so that an unhandled one can be blamed on it. */
export function reportRejections(context: BundleContext): void {
  const { edits } = context;
  const guard = canStop(context) ? ` ${RANK}.running();` : "";
  const handler = `} catch (error) { return ${RANK}.unwind(error); }`;
  for (const node of context.nodes) {
    if (!isAsyncFunction(node) && !isPromiseCallback(node)) continue;
    const body = node.body as Ts.ConciseBody;
    if (!ts.isBlock(body)) edits.wrap(body, `{ try {${guard} return (`, `); ${handler} }`);
    else if (fitsInBlock(body)) edits.wrapInside(body, ` try {${guard}`, `${handler} `);
  }
  for (const use of context.declared.has("Promise") ? [] : context.uses("Promise")) {
    const reason = propertyRead(use) === "reject" && callOf(use.parent)?.arguments[0];
    if (reason && !ts.isSpreadElement(reason)) edits.wrap(reason, `${RANK}.threw(`, ")");
  }
}

function nameGiven(fn: Ts.Node): string | undefined {
  const { name } = fn as Ts.NamedDeclaration;
  if (name) return lastName(name);
  // The bundler wraps a function that takes its name from a variable in a call to __name.
  const holder = ts.isCallExpression(fn.parent) ? fn.parent.parent : fn.parent;
  return ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) ? lastName(holder.name) : undefined;
}

/** An async function that stops its rank before its first await still returns to its caller, as does `new Promise`. */
function swallowsStop(node: Ts.Node, asyncNames: ReadonlySet<string | undefined>): boolean {
  if (ts.isAwaitExpression(node.parent)) return false;
  if (ts.isNewExpression(node)) return isNamed(node.expression, "Promise");
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return false;
  const callee = node.expression;
  if (ts.isParenthesizedExpression(callee)) return isAsyncFunction(callee.expression);
  return asyncNames.has(lastName(callee));
}

/**
 * `process.exit` and `abort` unwind their rank with an exception. This throws it again wherever the program could
 * catch it or carry on. A program that never names either is left alone.
 */
export function keepStoppedRanksStopped(context: BundleContext): void {
  if (!canStop(context)) return;
  const { edits, nodes } = context;
  const asyncNames = new Set(nodes.filter(isAsyncFunction).map(nameGiven).filter(Boolean));
  for (const node of nodes) {
    if (ts.isTryStatement(node)) {
      for (const block of [node.catchClause?.block, node.finallyBlock]) {
        if (block) edits.wrapInside(block, ` ${RANK}.running();`, "");
      }
    } else if (ts.isAwaitExpression(node) || swallowsStop(node, asyncNames)) {
      edits.wrap(node, `${RANK}.running(`, ")");
    }
  }
}
