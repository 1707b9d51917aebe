import path from "node:path";
import type { ts as Ts } from "ts-morph";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { isNamed, propertyRead, RANK } from "../syntax.ts";

/** The bundler's stand-in for every `require` that it could not settle. */
export const REQUIRE = "__require";

/** The names that Node gives each module, rather than the process. */
export const MODULE_VARIABLES: readonly string[] = ["__filename", "__dirname"];

const EQUALITIES: ReadonlyMap<string, boolean> = new Map([
  ["===", true],
  ["==", true],
  ["!==", false],
  ["!=", false],
]);

/** Settles `require.main === module`, since a bundled module has no `module` object of Node's to compare. */
function settleMainTest(context: BundleContext, require: Ts.Identifier): boolean {
  const test = require.parent.parent;
  if (propertyRead(require) !== "main" || !ts.isBinaryExpression(test)) return false;
  const wantsEqual = EQUALITIES.get(test.operatorToken.getText());
  const other = test.left === require.parent ? test.right : test.left;
  if (wantsEqual === undefined || !ts.isIdentifier(other) || !context.declared.has(other.text)) return false;
  const isMain = !context.options.importer && context.fileOf(require) === context.entry;
  context.edits.replace(test, String(isMain === wantsEqual));
  return true;
}

/** Gives each module its own `import.meta`, `import()`, `require`, `__filename` and `__dirname`. */
export function bindModuleScope(context: BundleContext): void {
  const { edits } = context;
  const member = (name: string, node: Ts.Node): string =>
    `${RANK}.modules.${name}(${JSON.stringify(context.fileOf(node))})`;
  for (const node of context.nodes) {
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      edits.replace(node, member("metaOf", node));
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      edits.replace(node.expression, member("importOf", node));
    }
  }
  for (const use of context.uses(REQUIRE)) {
    if (!settleMainTest(context, use)) edits.replace(use, member("requireOf", use));
  }
  for (const use of MODULE_VARIABLES.flatMap((name) => (context.declared.has(name) ? [] : context.uses(name)))) {
    const file = context.fileOf(use);
    edits.replace(use, JSON.stringify(isNamed(use, "__dirname") ? path.dirname(file) : file));
  }
}
