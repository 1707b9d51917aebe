import type { ts as Ts } from "ts-morph";
import { REAL_IO_GLOBALS } from "../../src/runtime/process/rank-names.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { descendants } from "../syntax.ts";

/** Whatever lets a program look at a promise, or have code run as a microtask. */
const ASYNCHRONOUS_NAMES: ReadonlySet<string> = new Set([
  ...["Promise", "then", "catch", "finally", "fromAsync", "queueMicrotask", "nextTick", "AbortSignal"],
  ...["stdin", "stdout", "stderr", "require", "getBuiltinModule", "eval", "Function"],
  ...REAL_IO_GLOBALS,
]);

function isAsynchronous(node: Ts.Node): boolean {
  if (ts.isIdentifier(node) || ts.isStringLiteral(node)) return ASYNCHRONOUS_NAMES.has(node.text);
  if (ts.isForOfStatement(node)) return node.awaitModifier !== undefined;
  return node.kind === ts.SyntaxKind.AsyncKeyword || node.kind === ts.SyntaxKind.ImportKeyword;
}

/**
 * A program whose only asynchrony is `await` at its top level is one line of execution, and cannot tell whether what it
 * awaits is a promise. It becomes a generator, which the simulator resumes without promises: a waiting rank then takes
 * 400 bytes less, and a switch between ranks no microtask.
 */
export function straighten(context: BundleContext): void {
  const { options, externals, helpers, statements, edits } = context;
  const nodes = [...helpers, ...statements.filter((statement) => !ts.isImportDeclaration(statement))].flatMap(
    descendants,
  );
  if (options.importer || externals.size > 0 || nodes.some(isAsynchronous)) return;
  context.isStraightLine = true;
  for (const node of nodes.filter(ts.isAwaitExpression)) {
    edits.wrap(node, "(", ")");
    edits.replaceRange({ start: node.getStart(), end: node.getStart() + "await".length }, "yield");
  }
}
