import type { Call } from "../operation.ts";
import { IntervalTree } from "./interval-tree.ts";
import type { Region } from "./region.ts";

/** Memory that a pending call may write to. */
export interface Claim {
  readonly region: Region;
  readonly call: Call;
}

/** Most ranks have only a few receives pending, and comparing with each is cheaper than an index. */
const LISTED = 8;

/** One rank's claims, which never overlap. */
export class Claims {
  count: number = 0;
  private readonly listed: Claim[] = [];
  private indexed: Map<ArrayBufferLike, IntervalTree<Claim>> | undefined = undefined;

  /** A claim that shares a byte with `region`. */
  find(region: Region): Claim | undefined {
    for (const claim of this.listed) if (claim.region.overlaps(region)) return claim;
    const tree = this.indexed?.get(region.memory);
    if (tree === undefined) return undefined;
    const { runs } = region;
    let found: Claim | undefined;
    for (let i = 0; i < runs.length && found === undefined; i += 2) found = tree.find(runs[i], runs[i + 1]);
    return found;
  }

  add(claim: Claim): void {
    this.count++;
    if (this.listed.length < LISTED) this.listed.push(claim);
    else this.index(claim);
  }

  delete(claim: Claim): void {
    this.count--;
    const { listed } = this;
    const place = listed.indexOf(claim);
    if (place < 0) {
      this.unindex(claim);
      return;
    }
    listed[place] = listed[listed.length - 1];
    listed.pop();
  }

  private index(claim: Claim): void {
    const { memory, runs } = claim.region;
    this.indexed ??= new Map();
    const tree = this.indexed.get(memory) ?? new IntervalTree<Claim>();
    if (tree.empty) this.indexed.set(memory, tree);
    for (let i = 0; i < runs.length; i += 2) tree.add(runs[i], runs[i + 1], claim);
  }

  private unindex({ region: { memory, runs } }: Claim): void {
    const tree = this.indexed?.get(memory) as IntervalTree<Claim>;
    for (let i = 0; i < runs.length; i += 2) tree.delete(runs[i]);
    if (tree.empty) this.indexed?.delete(memory);
  }
}
