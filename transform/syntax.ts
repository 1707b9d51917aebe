import type { ts as Ts } from "ts-morph";
import { ts } from "./compiler.ts";

/** The factory's parameter, a RankScope. The bundler renames any variable of the program that has this name. */
export const RANK = "__rank";

export function parse(file: string, text: string): Ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(file, text, options, true);
}

/** All nodes under `root` in source order. Not recursive, since generated code can nest very deeply. */
export function descendants(root: Ts.Node): Ts.Node[] {
  const nodes: Ts.Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    const children: Ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return nodes;
}

/** Whether the identifier stands for a variable that is read or assigned, unlike a property name or a declaration. */
export function isReference(identifier: Ts.Identifier): boolean {
  const parent = identifier.parent as Ts.Node & Partial<Record<"name" | "propertyName" | "label", Ts.Node>>;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return parent.name !== identifier && parent.propertyName !== identifier && parent.label !== identifier;
}

export function isDeclaration(identifier: Ts.Identifier): boolean {
  const { parent } = identifier;
  const declares =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isFunctionDeclaration(parent) ||
    ts.isFunctionExpression(parent) ||
    ts.isClassLike(parent) ||
    ts.isImportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isNamespaceImport(parent);
  return declares && parent.name === identifier;
}

/** `f` of `f`, `a.f` and `a["f"]`. */
export function lastName(expression: Ts.Node): string | undefined {
  if (ts.isIdentifier(expression)) return expression.text;
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  const isQuoted = ts.isElementAccessExpression(expression) && ts.isStringLiteralLike(expression.argumentExpression);
  return isQuoted ? expression.argumentExpression.text : undefined;
}

export function isNamed(node: Ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name;
}

/** The call in which `node` is what is called. */
export function callOf(node: Ts.Node): Ts.CallExpression | undefined {
  return ts.isCallExpression(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

/** `name`, if `node` is the object of `node.name`. */
export function propertyRead(node: Ts.Node): string | undefined {
  const { parent } = node;
  const isObject = (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression;
  return isObject === node ? lastName(parent) : undefined;
}

export function isAssigned(node: Ts.Node): boolean {
  const { parent } = node;
  if (!ts.isBinaryExpression(parent) || parent.left !== node) return false;
  const { kind } = parent.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** `&&`, `||` and `??`, and their assignments. */
export function isLogical({ operatorToken }: Ts.BinaryExpression): boolean {
  return /^(&&|\|\||\?\?)/.test(operatorToken.getText());
}

export function isFunctionLiteral(node: Ts.Node): node is Ts.ArrowFunction | Ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAsyncFunction(node: Ts.Node): node is Ts.FunctionLikeDeclaration {
  const isFunction = isFunctionLiteral(node) || ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node);
  return isFunction && (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) ?? false);
}
