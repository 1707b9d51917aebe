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
  /** A free place is undefined: an array that shrank and grew would be allocated anew each time. */
  private readonly listed: (Claim | undefined)[] = new Array(LISTED).fill(undefined);
  private listedCount: number = 0;
  private indexed: Map<ArrayBufferLike, IntervalTree<Claim>> | undefined = undefined;

  /** A claim that shares a byte with `region`. */
  find(region: Region): Claim | undefined {
    for (let i = 0; i < this.listedCount; i++) if (this.listed[i]?.region.overlaps(region)) return this.listed[i];
    const tree = this.indexed?.get(region.memory);
    if (tree === undefined) return undefined;
    const { runs } = region;
    let found: Claim | undefined;
    for (let i = 0; i < runs.length && found === undefined; i += 2) found = tree.find(runs[i], runs[i + 1]);
    return found;
  }

  add(claim: Claim): void {
    this.count++;
    if (this.listedCount < LISTED) this.listed[this.listedCount++] = claim;
    else this.index(claim);
  }

  delete(claim: Claim): void {
    this.count--;
    const { listed } = this;
    let place = 0;
    while (place < this.listedCount && listed[place] !== claim) place++;
    if (place === this.listedCount) {
      this.unindex(claim);
      return;
    }
    listed[place] = listed[--this.listedCount];
    listed[this.listedCount] = undefined;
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
