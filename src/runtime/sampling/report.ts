import { formatBytes, formatCount, formatSeconds, formatTable, plural, withPrefix } from "../../support/format.ts";
import type { FoldedSite } from "../folding.ts";
import { SHORTEST_BODY } from "./loop.ts";
import type { SampledSite, SiteResult } from "./site.ts";

/** Where a run has departed from the program, by skipping its code or by sharing its memory. */
export class Shortcuts {
  private readonly sampled: readonly SampledSite[];
  private readonly folded: readonly FoldedSite[];
  private readonly describeSite: (site: number) => string;

  constructor(
    sampled: readonly (SampledSite | undefined)[],
    folded: Iterable<FoldedSite>,
    describeSite: (site: number) => string,
  ) {
    this.sampled = sampled.filter((site) => site !== undefined);
    this.folded = [...folded].sort((a, b) => a.site - b.site);
    this.describeSite = describeSite;
  }

  /** Members of the JSON result. */
  results(): Record<string, unknown> {
    const folding = this.folded.map((folded) => ({ ...folded, site: this.describeSite(folded.site) }));
    const sampling = this.sampled.map((site) => this.resultOf(site));
    return { ...(sampling.length > 0 && { sampling }), ...(folding.length > 0 && { folding }) };
  }

  /** Lines of the summary. */
  remarks(): string[] {
    const parts = [
      { table: this.samplingTable(), cause: "computation was sampled", setting: "smpi/sampling" },
      { table: this.foldingTable(), cause: "memory was folded", setting: "smpi/shared-malloc" },
    ].filter(({ table }) => table.length > 1);
    if (parts.length === 0) return [];
    const causes = parts.map(({ cause }) => cause).join(" and ");
    const flags = parts.map(({ setting }) => `--cfg=${setting}:no`).join(" ");
    return [
      `computed values are not reliable: ${causes}. For true results, use ${flags}`,
      ...parts.map(({ table }) => formatTable(table, "  ")),
    ];
  }

  private resultOf(site: SampledSite): SiteResult {
    return site.result(this.describeSite(site.site));
  }

  private samplingTable(): string[][] {
    const rows = this.sampled.map((sampled) => {
      const { site, kind, runs, skips, mean, spread } = this.resultOf(sampled);
      const isTooShort = mean !== null && mean < SHORTEST_BODY;
      return [
        site,
        kind,
        formatCount(runs),
        formatCount(skips),
        mean === null ? describeUntimed(sampled) : formatSeconds(mean),
        spread === null ? "-" : `${(100 * spread).toFixed(1)}%`,
        isTooShort ? "too short to time well" : "",
      ];
    });
    return [["sampled", "by", "runs", "skips", "mean", "spread"], ...rows];
  }

  private foldingTable(): string[][] {
    const rows = this.folded.map(({ site, arrays, bytes, largest }) => [
      this.describeSite(site),
      `${plural(arrays, "array")}, ${formatBytes(bytes)}`,
      formatBytes(largest),
    ]);
    return [["folded", "asked for", "shared"], ...rows];
  }
}

function describeUntimed({ kind, stated, skips }: SampledSite): string {
  if (kind === "sampleFlops") return withPrefix(stated / skips, "flop");
  return kind === "sampleDelay" ? formatSeconds(stated / skips) : "not timed";
}
