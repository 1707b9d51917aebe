import { formatTable } from "../src/support/format.ts";
import type { CollectiveName } from "./algorithm.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { Listing } from "./listing.ts";
import { COLLECTIVE_NAMES } from "./names.ts";
import { SELECTORS } from "./selectors/index.ts";

function describeAlgorithm({ summary, limit }: Listing<CollectiveName>): string {
  return limit ? `${summary} (needs ${limit.need.what}, else ${limit.otherwise})` : summary;
}

function describeOperation(operation: CollectiveName): string {
  const rows = Object.entries(CATALOGUE[operation]).map(([name, listing]) => [
    `${name === SELECTORS.default.rules()[operation] ? "*" : " "} ${name}`,
    describeAlgorithm(listing),
  ]);
  return `--cfg=smpi/${operation}:NAME\n${formatTable(rows, "  ")}`;
}

/** The text of -help-coll. */
export function describeCollectives(): string {
  const selectors = Object.entries(SELECTORS).map(([name, { summary }]) => [name, summary]);
  return [
    `--cfg=smpi/coll-selector:NAME chooses the algorithms of all operations:\n${formatTable(selectors, "    ")}`,
    "The settings below choose for one operation; * marks the default. NAME may also be a selector,\n" +
      "or the path of your own algorithm, such as ./my-bcast.ts (see docs/collectives.md).",
    ...COLLECTIVE_NAMES.map(describeOperation),
  ].join("\n\n");
}
