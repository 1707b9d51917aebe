import type { ts as Ts } from "ts-morph";
import { FUNCTION_NAMES, METHOD_NAMES } from "../api-names.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { macroCalls } from "../sampling/macros.ts";
import { isNamed, lastName, RANK } from "../syntax.ts";

/** The names under which the program may call MPI's functions: their own, and those of variables that copy them. */
function functionAliases(context: BundleContext): Set<string | undefined> {
  const aliases = new Set<string | undefined>(FUNCTION_NAMES);
  for (const [local, exported] of context.apiImports) if (FUNCTION_NAMES.has(exported)) aliases.add(local);
  for (const node of context.nodes) {
    const isCopy = ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node);
    const original = isCopy ? node.initializer : ts.isBindingElement(node) ? node.propertyName : undefined;
    const copy = original && aliases.has(lastName(original)) && lastName((node as Ts.BindingElement).name);
    if (copy) aliases.add(copy);
  }
  return aliases;
}

/** `text.split(",")`, `list.reduce((a, b) => ...)`, `Object.create(null)` and `/x/.test(text)` cannot be MPI's. */
function isSurelyNotMpi(name: string, receiver: Ts.Expression, [first]: readonly Ts.Expression[]): boolean {
  if (isNamed(receiver, "Object") || ts.isRegularExpressionLiteral(receiver)) return true;
  if (first === undefined || name.endsWith("Value")) return false;
  return (
    name === "test" ||
    (name === "split" && ts.isLiteralExpression(first) && !ts.isNumericLiteral(first)) ||
    ts.isArrowFunction(first)
  );
}

/** `a.b[i].c`: evaluating it makes no MPI call that would overwrite the site. */
function isPlainPath(node: Ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return isPlainPath(node.expression);
  if (ts.isElementAccessExpression(node)) return isPlainPath(node.expression) && isPlainPath(node.argumentExpression);
  return ts.isIdentifier(node) || ts.isLiteralExpression(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

function mark(context: BundleContext, call: Ts.CallExpression): void {
  const { expression: callee, arguments: args } = call;
  const method = ts.isPropertyAccessExpression(callee) ? callee : undefined;
  const at = `${RANK}.at(${context.addSite(method?.name ?? callee)}, `;
  const last = args.at(-1);
  if (last) context.edits.wrap(ts.isSpreadElement(last) ? last.expression : last, at, ")");
  else if (isPlainPath(callee) && !ts.isOptionalChain(call)) context.edits.wrap(call, `(${at}0), `, ")");
  else if (method && !ts.isOptionalChain(call) && method.expression.kind !== ts.SyntaxKind.SuperKeyword) {
    context.edits.wrap(method.expression, at, ")");
  } else context.edits.wrapRange({ start: call.end - 1, end: call.end - 1 }, `...${at}[])`, "");
}

/**
 * Stores a site number just before each call that may be MPI's, once its arguments have been evaluated.
 * Calls are chosen by name alone: marking one too many does no harm.
 */
export function markCallSites(context: BundleContext): void {
  const functions = functionAliases(context);
  const macros = macroCalls(context);
  for (const call of context.nodes.filter(ts.isCallExpression)) {
    const callee = call.expression;
    const name = lastName(callee) ?? "";
    const receiver = (callee as Partial<Ts.PropertyAccessExpression>).expression;
    const isMethod = receiver && METHOD_NAMES.has(name) && !isSurelyNotMpi(name, receiver, call.arguments);
    if (isMethod || functions.has(name) || macros.has(call)) mark(context, call);
  }
}
