import type { ts as Ts } from "ts-morph";
import { RANK_VALUES } from "../../src/runtime/process/rank-names.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { propertyRead, RANK } from "../syntax.ts";
import { Calls } from "./calls.ts";
import { Definitions } from "./definitions.ts";
import { Flow } from "./flow.ts";
import { CannotFollow, Cell, Thing } from "./graph.ts";
import { Heap } from "./heap.ts";
import { Variables } from "./variables.ts";

/** Code that the analysis cannot see must not be able to receive messages. */
function checkAllIsVisible({ nodes, references }: BundleContext): void {
  if (references.get(RANK)?.some(propertyRead)) throw new CannotFollow("a module is imported by a computed name");
  const loadsApi = (node: Ts.Node): boolean =>
    ts.isStringLiteral(node) &&
    node.text === "smpi" &&
    ts.isCallExpression(node.parent) &&
    /(require|import)$/.test(node.parent.expression.getText());
  if (nodes.some(loadsApi)) throw new CannotFollow('"smpi" is loaded by require or import()');
}

function importedValue(flow: Flow, exported: string | undefined): Cell {
  if (exported === undefined) return flow.outside;
  if (RANK_VALUES.includes(exported)) return flow.holding(flow.communicator);
  return /^[A-Z_]+$/.test(exported) ? new Cell() : flow.holding(new Thing("mpi", undefined, exported));
}

function follow(context: BundleContext): Flow {
  const { nodes, statements, apiImports } = context;
  checkAllIsVisible(context);
  const flow = new Flow(new Variables(nodes));
  const calls = new Calls(flow, new Heap(flow, nodes));
  const definitions = new Definitions(calls);
  for (const node of nodes) {
    const name =
      ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node) ? node.name : undefined;
    const variable = name && flow.variables.find(name);
    if (variable) flow.copy(importedValue(flow, apiImports.get(name.text)), variable.cell);
  }
  for (const statement of statements) definitions.statement(statement);
  flow.solve();
  calls.messages.connect();
  flow.solve();
  return flow;
}

/** How values move through the bundle, or the reason why that cannot be told. Imports must have been bound. */
export function analyse(context: BundleContext): Flow | string {
  try {
    return follow(context);
  } catch (error) {
    if (error instanceof CannotFollow) return error.message;
    if (error instanceof RangeError) return "the program nests too deeply";
    throw error;
  }
}
