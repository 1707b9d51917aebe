import type { ts as Ts } from "ts-morph";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { callOf, lastName } from "../syntax.ts";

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

/** Keeps only the calls that restore a changed name and run once: each makes its closure many times dearer. */
export function pruneNameRestoring(context: BundleContext): void {
  const { edits } = context;
  for (const call of context.uses(SET_NAME).flatMap((use) => callOf(use) ?? [])) {
    const [target, original] = call.arguments;
    const wanted = (original as Ts.StringLiteral).text;
    const staticBlock = call.parent.parent.parent;
    if (target.kind === ts.SyntaxKind.ThisKeyword && ts.isClassStaticBlockDeclaration(staticBlock)) {
      const owner = staticBlock.parent;
      if (naturalName(owner, owner.parent) === wanted) edits.remove(staticBlock);
    } else if (ts.isIdentifier(target)) {
      if (target.text === wanted && ts.isExpressionStatement(call.parent)) edits.remove(call.parent);
    } else if (naturalName(target, call.parent) === wanted || isInFunction(call)) {
      edits.replaceRange({ start: call.getStart(), end: target.getStart() }, "");
      edits.replaceRange({ start: target.end, end: call.end }, "");
    }
  }
}
