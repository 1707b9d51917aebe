import type { Call, Operation } from "../mpi/operation.ts";
import { formatBytes, formatCount, formatSeconds, formatTable } from "../support/format.ts";
import { Listener, type ObservedOperation } from "./listener.ts";

export interface Totals {
  calls: number;
  seconds: number;
  longest: number;
  bytes: number;
}

const MOST_SITES = 30;

/** The time that ranks spent in each MPI call, for -analyze. */
export class CallProfile extends Listener {
  private readonly sites: Map<Call, Totals> = new Map();
  /** Operations posted by calls that returned at once, such as isend, which no wait counts. */
  private readonly posts: Map<Call, number> = new Map();
  private readonly rowOf: (call: Call) => Call;

  /** Calls for which `rowOf` gives the same are counted together. */
  constructor(rowOf: (call: Call) => Call = (call) => call) {
    super();
    this.rowOf = rowOf;
  }

  override posted(operation: ObservedOperation): void {
    const call = this.rowOf(operation.call);
    const totals = this.totalsOf(call);
    if (operation.kind === "send") totals.bytes += operation.bytes;
    if (operation.kind === "task" || !operation.parent) this.posts.set(call, (this.posts.get(call) ?? 0) + 1);
  }

  override waited(_rank: number, call: Call, _operations: readonly Operation[], start: number, end: number): void {
    const totals = this.totalsOf(this.rowOf(call));
    totals.calls++;
    totals.seconds += end - start;
    totals.longest = Math.max(totals.longest, end - start);
  }

  bySite(): [Call, Totals][] {
    return [...this.sites].map(([call, totals]) => [
      call,
      { ...totals, calls: totals.calls || (this.posts.get(call) ?? 0) },
    ]);
  }

  /** Two tables: by call, and by call site. `rankSeconds` is the sum of the ranks' times. */
  describe(describeSite: (site: number) => string, rankSeconds: number): string {
    const bySite = this.bySite().map(([call, totals]): [string[], Totals] => [
      [call.name, describeSite(call.site)],
      totals,
    ]);
    const byName = new Map<string, Totals>();
    for (const [[name], totals] of bySite) byName.set(name, add(byName.get(name) ?? noTotals(), totals));
    const table = (labels: string[], rows: [string[], Totals][]): string => {
      const heading = [...labels, "calls", "time", "share", "longest", "sent"];
      const ranked = rows.sort(([, a], [, b]) => b.seconds - a.seconds).slice(0, MOST_SITES);
      return formatTable(
        [heading, ...ranked.map(([names, totals]) => [...names, ...cells(totals, rankSeconds)])],
        "  ",
      );
    };
    return [
      "time by MPI call, summed over the ranks",
      table(
        ["call"],
        [...byName].map(([name, totals]) => [[name], totals]),
      ),
      "time by call site",
      table(["call", "site"], bySite),
    ].join("\n");
  }

  private totalsOf(call: Call): Totals {
    let totals = this.sites.get(call);
    if (!totals) {
      totals = noTotals();
      this.sites.set(call, totals);
    }
    return totals;
  }
}

function noTotals(): Totals {
  return { calls: 0, seconds: 0, longest: 0, bytes: 0 };
}

function add(a: Totals, b: Totals): Totals {
  const longest = Math.max(a.longest, b.longest);
  return { calls: a.calls + b.calls, seconds: a.seconds + b.seconds, longest, bytes: a.bytes + b.bytes };
}

function cells({ calls, seconds, longest, bytes }: Totals, rankSeconds: number): string[] {
  const share = `${(rankSeconds > 0 ? (100 * seconds) / rankSeconds : 0).toFixed(1)}%`;
  return [formatCount(calls), formatSeconds(seconds), share, formatSeconds(longest), formatBytes(bytes)];
}
