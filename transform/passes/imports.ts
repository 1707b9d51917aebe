import { isBuiltin } from "node:module";
import type { ts as Ts } from "ts-morph";
import { RANK_FUNCTIONS, RANK_VALUES } from "../../src/runtime/process/rank-names.ts";
import { InputError } from "../../src/support/errors.ts";
import { requireShared } from "../../src/support/node-require.ts";
import { shortPath } from "../../src/support/short-path.ts";
import { didYouMean } from "../../src/support/suggest.ts";
import { RANK_API } from "../bundle.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { callOf, propertyRead, RANK } from "../syntax.ts";

const SYNCHRONOUS_MEMBER: RegExp = /Sync$|^(constants|createHash|createHmac)$/;

interface Binding {
  readonly local: string;
  /** Undefined for the whole namespace. */
  readonly exported?: string;
}

function bindingsOf({ importClause }: Ts.ImportDeclaration): Binding[] {
  const { name, namedBindings } = importClause ?? {};
  const bindings: Binding[] = name ? [{ local: name.text, exported: "default" }] : [];
  if (!namedBindings) return bindings;
  if (ts.isNamespaceImport(namedBindings)) return [...bindings, { local: namedBindings.name.text }];
  const named = namedBindings.elements.map(({ name, propertyName = name }) => ({
    local: name.text,
    exported: propertyName.text,
  }));
  return [...bindings, ...named];
}

function bindApi(context: BundleContext, local: string, exported: string): void {
  const uses = context.uses(local);
  if (uses.length === 0) return;
  context.apiImports.set(local, exported);
  if (RANK_VALUES.includes(exported)) context.prologue.add(`const ${local} = ${RANK}.${exported};`);
  else if (!RANK_FUNCTIONS.includes(exported))
    context.sharedBindings.push(local === exported ? local : `${exported}: ${local}`);
  else if (!uses.every(callOf)) context.prologue.add(`const ${local} = ${RANK}.modules.smpi.${exported};`);
  // A function that is only ever called stays a method, which spares each rank a closure.
  else for (const use of uses) context.edits.replace(use, `${RANK}.${exported}`);
}

function checkBuiltinExports(context: BundleContext, specifier: string, bindings: readonly Binding[]): void {
  const members = requireShared<object>(specifier);
  for (const { local, exported = "default" } of bindings) {
    const [use] = context.uses(local);
    const place = use && !(exported === "default" || exported in members) && context.placeOf(use);
    if (!place) continue;
    const details = { file: shortPath(place.file), line: place.line, fix: didYouMean(exported, Object.keys(members)) };
    throw new InputError(`"${specifier}" has no export "${exported}"`, details);
  }
}

/** Whether the program takes from one of Node's modules only what can never call back later. */
function takesOnlySynchronous(context: BundleContext, bindings: readonly Binding[]): boolean {
  const members = bindings.flatMap(({ local, exported = "default" }) =>
    exported === "default" ? context.uses(local).map(propertyRead) : exported,
  );
  return members.every((member) => member !== undefined && SYNCHRONOUS_MEMBER.test(member));
}

function bindExternal(context: BundleContext, specifier: string, bindings: readonly Binding[]): void {
  if (isBuiltin(specifier)) checkBuiltinExports(context, specifier, bindings);
  context.externals.add(specifier);
  const method = isBuiltin(specifier) && takesOnlySynchronous(context, bindings) ? "synchronous" : "external";
  const namespace = `${RANK}.modules.${method}(${JSON.stringify(specifier)})`;
  for (const { local, exported } of bindings) {
    const value = exported === undefined ? namespace : `${namespace}[${JSON.stringify(exported)}]`;
    if (isBuiltin(specifier) || exported === undefined) {
      context.prologue.add(`const ${local} = ${value};`);
      continue;
    }
    // A shared package may reassign what it exports, so each use looks it up.
    context.prologue.add(`const ${local} = ${namespace};`);
    for (const use of context.uses(local)) context.edits.replace(use, `${local}[${JSON.stringify(exported)}]`);
  }
}

/** Turns the imports that the bundle has left, of "smpi", Node's modules and shared packages, into bindings. */
export function bindImports(context: BundleContext): void {
  for (const declaration of context.statements.filter(ts.isImportDeclaration)) {
    const specifier = (declaration.moduleSpecifier as Ts.StringLiteral).text;
    const bindings = bindingsOf(declaration);
    if (specifier !== RANK_API) bindExternal(context, specifier, bindings);
    else for (const { local, exported } of bindings) bindApi(context, local, exported as string);
    context.edits.remove(declaration);
  }
}
