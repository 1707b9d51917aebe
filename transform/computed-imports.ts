import type { ts as Ts } from "ts-morph";
import type { Bundle, BundledModule } from "./bundle.ts";
import { ts } from "./compiler.ts";
import type { Source } from "./sources.ts";
import { descendants, isNamed, lastName } from "./syntax.ts";

function calls({ syntax }: Source): Ts.CallExpression[] {
  return descendants(syntax).filter(ts.isCallExpression);
}

function loadsComputedName({ expression, arguments: [name] }: Ts.CallExpression): boolean {
  const loads = expression.kind === ts.SyntaxKind.ImportKeyword || isNamed(expression, "require");
  return loads && name !== undefined && !ts.isStringLiteralLike(name);
}

/** Whether the module can ask for another by a name that only the run will tell. */
export function importsComputedName(source: Source): boolean {
  return calls(source).some((call) => loadsComputedName(call) || lastName(call.expression) === "createRequire");
}

/** The bundler would take `"./" + name` for a pattern, and bundle every file that fits, wanted or not. */
export function hideComputedNames(source: Source): void {
  for (const call of calls(source).filter(loadsComputedName)) source.edits.wrap(call.arguments[0], "[", "][0]");
}

/** The modules that code loaded later must share with this bundle: the user's own, and the packages that those import. */
export function modulesToOffer({ modules, imports }: Bundle, sources: readonly Source[]): BundledModule[] {
  const own = new Set(sources.map(({ file }) => file));
  const inner = new Set(imports.map(({ file }) => file));
  for (const { importer, file } of imports) if (own.has(importer)) inner.delete(file);
  return modules.filter(({ file }) => own.has(file) || !inner.has(file));
}
