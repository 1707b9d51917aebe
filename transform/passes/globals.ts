import type { ts as Ts } from "ts-morph";
import { RANK_GLOBALS, REAL_IO_GLOBALS } from "../../src/runtime/process/rank-names.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { isAssigned, isNamed, lastName, propertyRead, RANK } from "../syntax.ts";
import { MODULE_VARIABLES } from "./module-scope.ts";

const REDIRECTED: readonly string[] = [...RANK_GLOBALS, ...REAL_IO_GLOBALS];
const UNTOUCHED: readonly string[] = [RANK, "arguments", "eval", "undefined", ...MODULE_VARIABLES];

/** The standard globals that the program replaces, as in `globalThis.fetch = fake`. */
function reassignedGlobals(context: BundleContext): Set<string | undefined> {
  const properties = ["globalThis", "global"].flatMap((name) => context.uses(name)).map((use) => use.parent);
  return new Set(properties.filter(isAssigned).map(lastName));
}

/** `Math.sqrt` and its like stay as they are, where the optimizing compiler knows them. */
function isPlainMath(use: Ts.Identifier): boolean {
  const member = propertyRead(use);
  return isNamed(use, "Math") && member !== undefined && member !== "random" && member in Math;
}

/** A rank's `Date` makes ordinary dates, so `value.constructor === Date` needs the ordinary `Date`. */
function isConstructorTest({ parent }: Ts.Identifier): boolean {
  if (ts.isCaseClause(parent)) return lastName(parent.parent.parent.expression) === "constructor";
  return ts.isBinaryExpression(parent) && [parent.left, parent.right].map(lastName).includes("constructor");
}

/** Sends the globals that differ between processes, and those that the program makes up, to the rank's own. */
export function privatizeGlobals(context: BundleContext): void {
  const reassigned = reassignedGlobals(context);
  for (const [name, uses] of context.references) {
    if (context.declared.has(name) || UNTOUCHED.includes(name)) continue;
    const isStandard = name in globalThis;
    if (isStandard && !REDIRECTED.includes(name) && !reassigned.has(name) && !uses.some(isAssigned)) continue;
    for (const use of uses) {
      if (isPlainMath(use) || (name === "Date" && isConstructorTest(use))) continue;
      const mustExist = !isStandard && !ts.isTypeOfExpression(use.parent) && !isAssigned(use);
      const access = mustExist ? `${RANK}.globalWith("${name}").${name}` : `${RANK}.global.${name}`;
      const inNew = mustExist && isConstructed(use);
      context.edits.replace(use, inNew ? `(${access})` : access);
    }
  }
}

/** In `new a.B()`, a call put in the place of `a` would take the `new` for itself. */
function isConstructed(node: Ts.Node): boolean {
  const { parent } = node;
  if (ts.isNewExpression(parent)) return parent.expression === node;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === node && isConstructed(parent);
}
