import type { ts as Ts } from "ts-morph";
import { InputError } from "../../src/support/errors.ts";
import { shortPath } from "../../src/support/short-path.ts";
import { BLOCKING_FUNCTIONS, BLOCKING_METHODS } from "../api-names.ts";
import { ts } from "../compiler.ts";
import type { Source, SourceContext } from "../sources.ts";
import { descendants, isFunctionLiteral, isReference, lastName } from "../syntax.ts";
import { API_DECLARATIONS } from "../type-checker.ts";

const MOST_REPORTED = 10;
const ARITHMETIC: RegExp = /^([-+*/%<>]=?|[=!]==?)$/;

function isForEachCallback(fn: Ts.Node | undefined): boolean {
  if (!fn || !isFunctionLiteral(fn) || !ts.isCallExpression(fn.parent)) return false;
  return lastName(fn.parent.expression) === "forEach";
}

function isNeverRead({ name, parent }: Ts.VariableDeclaration): boolean {
  const isExported = ts.isVariableStatement(parent.parent) && parent.parent.modifiers !== undefined;
  if (isExported) return false;
  const mentions = (node: Ts.Node): boolean =>
    ts.isIdentifier(node) && node.text === name.getText() && (isReference(node) || ts.isExportSpecifier(node.parent));
  return !descendants(ts.findAncestor(parent, ts.isFunctionLike) ?? parent.getSourceFile()).some(mentions);
}

function isDroppedOperand(node: Ts.Node, parent: Ts.BinaryExpression): boolean {
  const operator = parent.operatorToken.getText();
  if (operator === "," || operator === "&&") return parent.left === node || isDropped(parent);
  return operator === "||" || operator === "??" ? isDropped(parent) : ARITHMETIC.test(operator);
}

/** Whether nothing can ever await the expression's value. Testing it for truth does not count; `void` opts out. */
function isDropped(node: Ts.Node): boolean {
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isForStatement(parent) || ts.isPrefixUnaryExpression(parent)) return true;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent)) {
    return isDropped(parent);
  }
  if (ts.isPropertyAccessExpression(parent)) return !(parent.name.text in Promise.prototype);
  if (ts.isElementAccessExpression(parent)) return !((lastName(parent) ?? "") in Promise.prototype);
  if (ts.isTemplateSpan(parent) || ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node || isDropped(parent);
  if (ts.isBinaryExpression(parent)) return isDroppedOperand(node, parent);
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name) || isNeverRead(parent);
  if (ts.isReturnStatement(parent)) return isForEachCallback(ts.findAncestor(parent, ts.isFunctionLike));
  return isForEachCallback(parent);
}

/** The names of the blocking functions, with those that `import { sleep as pause }` and its like give them. */
function functionNames(sources: readonly Source[]): Set<string | undefined> {
  const names = new Set<string | undefined>(BLOCKING_FUNCTIONS);
  const renamings = sources
    .flatMap(({ syntax }) => descendants(syntax))
    .filter((node) => ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isBindingElement(node));
  for (let known = 0; known < names.size; ) {
    known = names.size;
    for (const { propertyName, name } of renamings) {
      if (propertyName && names.has(propertyName.getText())) names.add(name.getText());
    }
  }
  return names;
}

function mayBlock(
  { expression, arguments: args }: Ts.CallExpression,
  functions: ReadonlySet<string | undefined>,
): boolean {
  const name = lastName(expression) ?? "";
  // A regular expression's test takes an argument, and an array's reduce a function.
  if ((name === "test" && args.length > 0) || (args.length > 0 && isFunctionLiteral(args[0]))) return false;
  if (name === "split" && args.length > 0 && ts.isLiteralExpression(args[0])) return ts.isNumericLiteral(args[0]);
  return functions.has(name) || (!ts.isIdentifier(expression) && BLOCKING_METHODS.has(name));
}

function isMpiCall(call: Ts.CallExpression, checker: Ts.TypeChecker): boolean {
  const signatures = checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures();
  return signatures.some(({ declaration }) => declaration?.getSourceFile().fileName === API_DECLARATIONS);
}

/** Refuses a program in which nothing awaits a blocking MPI call. Types are worked out only if there is a suspect. */
export function refuseDroppedPromises({ sources, checker }: SourceContext): void {
  const functions = functionNames(sources);
  const faults = sources.flatMap(({ file, syntax }) =>
    descendants(syntax)
      .filter(ts.isCallExpression)
      .filter((call) => mayBlock(call, functions) && isDropped(call) && isMpiCall(call, checker()))
      .map((call) => {
        const { line } = syntax.getLineAndCharacterOfPosition(call.expression.end);
        return `${shortPath(file)}:${line + 1}: ${lastName(call.expression)}() is a blocking call, but nothing awaits its promise`;
      }),
  );
  if (faults.length === 0) return;
  const rest = faults.length > MOST_REPORTED ? [`and ${faults.length - MOST_REPORTED} more`] : [];
  throw new InputError([...faults.slice(0, MOST_REPORTED), ...rest].join("\n"), {
    fix: "Put await before the call. To go on meanwhile, use a non-blocking form such as isend, and wait for its request.",
  });
}
