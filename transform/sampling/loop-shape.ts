// What can be told of a loop from its syntax.
import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import type { Flow } from "../flow/flow.ts";
import { isWithin } from "../flow/region.ts";
import { ownerOf } from "../flow/variables.ts";
import { descendants } from "../syntax.ts";

export type Loop = Ts.IterationStatement;

export function isLoop(node: Ts.Node): node is Loop {
  return ts.isIterationStatement(node, false);
}

/** The nodes of `root` that are not in a function inside it. */
export function ownNodes(root: Ts.Node): Ts.Node[] {
  const owner = ts.isFunctionLike(root) ? root : ownerOf(root);
  return descendants(root).filter((node) => ownerOf(node) === owner);
}

export function suspends(node: Ts.Node): boolean {
  return (
    ts.isAwaitExpression(node) || ts.isYieldExpression(node) || (ts.isForOfStatement(node) && !!node.awaitModifier)
  );
}

function targetOf(jump: Ts.BreakOrContinueStatement): Ts.Node {
  const { label } = jump;
  const isTarget = (node: Ts.Node): boolean => {
    if (label) return ts.isLabeledStatement(node) && node.label.text === label.text;
    return isLoop(node) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  };
  let target = ts.findAncestor(jump, isTarget) as Ts.Node;
  while (ts.isContinueStatement(jump) && ts.isLabeledStatement(target)) target = target.statement;
  return target;
}

/** The `break`, `return` or outer `continue` by which the body may end the loop. */
export function exitOf(loop: Loop): Ts.Node | undefined {
  return ownNodes(loop.statement).find((node) => {
    if (!ts.isBreakOrContinueStatement(node)) return ts.isReturnStatement(node);
    const target = targetOf(node);
    return !isWithin(target, loop.statement) && !(ts.isContinueStatement(node) && target === loop);
  });
}

/** The value of a literal, or of a variable that is only ever given one. */
function constantOf(node: Ts.Node | undefined, flow: Flow): number | undefined {
  if (node && ts.isNumericLiteral(node)) return Number(node.text);
  const variable = node && ts.isIdentifier(node) ? flow.variables.find(node) : undefined;
  if (!variable || flow.writes.filter((write) => write.variable === variable).length !== 1) return undefined;
  const { parent } = variable.declaration;
  const initializer = ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
  return initializer && ts.isNumericLiteral(initializer) ? Number(initializer.text) : undefined;
}

/** About how often a loop such as `for (let i = 0; i < 3; i++)` goes round. Infinite if that is not plain to see. */
export function tripCount(loop: Loop, flow: Flow): number {
  const { condition, initializer } = loop as Ts.ForStatement;
  if (!condition || !ts.isBinaryExpression(condition) || !condition.operatorToken.getText().startsWith("<")) {
    return Number.POSITIVE_INFINITY;
  }
  const start = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations[0] : undefined;
  const first = constantOf(start?.initializer, flow) ?? 0;
  return Math.max(1, (constantOf(condition.right, flow) ?? Number.POSITIVE_INFINITY) - first);
}
