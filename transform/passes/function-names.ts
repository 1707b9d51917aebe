import type { ts as Ts } from "ts-morph";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { callOf, descendants, isDeclaration, isReference, lastName } from "../syntax.ts";

/** The bundler renames what would collide, and calls `__name(target, "original")` on every function and class. */
const SET_NAME = "__name";

/** The name that JavaScript itself gives a function or class in this position. */
function naturalName(value: Ts.Node, holder: Ts.Node): string | undefined {
  const { name } = value as Ts.NamedDeclaration;
  if (name) return name.getText();
  if (ts.isBinaryExpression(holder)) return lastName(holder.left);
  return (holder as Ts.NamedDeclaration).name?.getText();
}

function isInFunction(node: Ts.Node): boolean {
  return ts.findAncestor(node.parent, ts.isFunctionLike) !== undefined;
}

/** A class that names itself comes as `class _Name`. Redefining its name would slow down its static members. */
function renameClass({ edits }: BundleContext, owner: Ts.ClassLikeDeclaration, wanted: string): boolean {
  const identifiers = descendants(owner).filter(ts.isIdentifier);
  const variables = identifiers.filter((identifier) => isReference(identifier) || isDeclaration(identifier));
  if (owner.name?.text !== `_${wanted}` || !ts.isClassExpression(owner)) return false;
  if (wanted === "default" || variables.some(({ text }) => text === wanted)) return false;
  for (const variable of variables) if (variable.text === `_${wanted}`) edits.replace(variable, wanted);
  return true;
}

/** Keeps only the calls that restore a changed name and run once: each makes its closure many times dearer. */
export function pruneNameRestoring(context: BundleContext): void {
  const { edits } = context;
  for (const call of context.uses(SET_NAME).flatMap((use) => callOf(use) ?? [])) {
    const [target, original] = call.arguments;
    const wanted = (original as Ts.StringLiteral).text;
    const staticBlock = call.parent.parent.parent;
    if (target.kind === ts.SyntaxKind.ThisKeyword && ts.isClassStaticBlockDeclaration(staticBlock)) {
      const owner = staticBlock.parent;
      const isNamedRight = naturalName(owner, owner.parent) === wanted || renameClass(context, owner, wanted);
      if (isNamedRight) edits.remove(staticBlock);
    } else if (ts.isIdentifier(target)) {
      if (target.text === wanted && ts.isExpressionStatement(call.parent)) edits.remove(call.parent);
    } else if (naturalName(target, call.parent) === wanted || isInFunction(call)) {
      edits.replaceRange({ start: call.getStart(), end: target.getStart() }, "");
      edits.replaceRange({ start: target.end, end: call.end }, "");
    }
  }
}
