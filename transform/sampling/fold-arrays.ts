import type { ts as Ts } from "ts-morph";
import { formatBytes } from "../../src/support/format.ts";
import type { BundleContext } from "../bundle-context.ts";
import { ts } from "../compiler.ts";
import { TYPED_ARRAY_NAME } from "../flow/library.ts";
import { RANK } from "../syntax.ts";

const MOST_LISTED = 20;

/** The most elements that the allocation may have and stay private; undefined if it is never folded. */
function longestPrivate(context: BundleContext, { expression, arguments: args }: Ts.NewExpression): number | undefined {
  const name = expression.getText();
  if (!TYPED_ARRAY_NAME.test(name) || context.declared.has(name) || args?.length !== 1) return undefined;
  const longest = Math.floor((context.options.foldAbove as number) / Reflect.get(globalThis, name).BYTES_PER_ELEMENT);
  const [argument] = args;
  const isShort = ts.isNumericLiteral(argument) && Number(argument.text) <= longest;
  return isShort || ts.isArrayLiteralExpression(argument) || ts.isSpreadElement(argument) ? undefined : longest;
}

/** Turns `new Float64Array(n)` and its kin into `sharedMalloc`, for the lengths above the threshold. */
export function foldLargeArrays(context: BundleContext): void {
  const { foldAbove, importer } = context.options;
  if (!foldAbove) return;
  const places = new Set<string>();
  for (const node of context.nodes.filter(ts.isNewExpression)) {
    const longest = longestPrivate(context, node);
    if (longest === undefined || !context.isUsersOwn(node)) continue;
    const opening = { start: node.getStart(), end: (node.arguments as Ts.NodeArray<Ts.Expression>).pos };
    const call = `${RANK}.foldAbove(${longest}, ${context.addSite(node)}, ${node.expression.getText()}, `;
    context.edits.replaceRange(opening, call);
    places.add(context.describe(node));
  }
  if (importer) return;
  const listed = [...places].slice(0, MOST_LISTED).join(", ");
  const rest = places.size > MOST_LISTED ? ` and ${places.size - MOST_LISTED} more places` : "";
  const arrays = `typed arrays above ${formatBytes(foldAbove)}`;
  context.notices.push(
    places.size > 0 ? `folding the ${arrays} made at ${listed}${rest}` : `found no ${arrays} to fold`,
  );
}
