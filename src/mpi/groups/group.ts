import type { Group } from "../api/group.ts";
import { checkList, invalid, isIndex } from "../arguments.ts";
import { INSPECT, PROC_NULL } from "../constants.ts";
import type { Endpoint } from "../endpoint.ts";
import { MpiError } from "../errors.ts";
import { Members } from "./members.ts";

export class RankGroup implements Group {
  readonly members: Members;
  private readonly endpoint: Endpoint;

  constructor(endpoint: Endpoint, members: Members) {
    this.endpoint = endpoint;
    this.members = members;
  }

  get size(): number {
    return this.members.size;
  }

  get rank(): number {
    return this.members.rankOf(this.endpoint.device.rank);
  }

  [INSPECT](): string {
    return `Group { rank: ${this.rank}, size: ${this.size} }`;
  }

  include(ranks: ArrayLike<number>): Group {
    return this.derive([...this.select("include", ranks)]);
  }

  exclude(ranks: ArrayLike<number>): Group {
    const excluded = this.select("exclude", ranks);
    return this.derive(this.members.list().filter((member) => !excluded.has(member)));
  }

  union(other: Group): Group {
    const added = membersOf(other).list();
    return this.derive(this.members.list().concat(added.filter((member) => !this.members.has(member))));
  }

  intersection(other: Group): Group {
    const theirs = membersOf(other);
    return this.derive(this.members.list().filter((member) => theirs.has(member)));
  }

  difference(other: Group): Group {
    const theirs = membersOf(other);
    return this.derive(this.members.list().filter((member) => !theirs.has(member)));
  }

  translateRanks(ranks: ArrayLike<number>, other: Group): number[] {
    const theirs = membersOf(other);
    checkList(ranks, "translateRanks: the list of ranks");
    return Array.from(ranks, (rank) =>
      rank === PROC_NULL ? rank : theirs.rankOf(this.worldRank("translateRanks", rank)),
    );
  }

  compare(other: Group): "identical" | "similar" | "unequal" {
    const theirs = membersOf(other);
    if (this.members.equals(theirs)) return "identical";
    return this.size === theirs.size && this.members.list().every((member) => theirs.has(member))
      ? "similar"
      : "unequal";
  }

  /** The world's ranks for `ranks`, in their order. */
  private select(name: string, ranks: ArrayLike<number>): Set<number> {
    checkList(ranks, `${name}: the list of ranks`);
    const selected = new Set<number>();
    for (let i = 0; i < ranks.length; i++) {
      selected.add(this.worldRank(name, ranks[i]));
      if (selected.size <= i) throw new MpiError("MPI_ERR_RANK", `${name}: rank ${ranks[i]} is listed twice`);
    }
    return selected;
  }

  private worldRank(name: string, rank: number): number {
    if (isIndex(rank, this.size)) return this.members.worldRank(rank);
    throw invalid("MPI_ERR_RANK", `${name}: a rank`, rank, `a whole number below the group's size, ${this.size}`);
  }

  private derive(worldRanks: number[]): Group {
    return new RankGroup(this.endpoint, this.endpoint.job.share(Members.of(worldRanks)));
  }
}

export function membersOf(group: Group): Members {
  if (group instanceof RankGroup) return group.members;
  throw invalid("MPI_ERR_GROUP", "the group", group, "comm.group, or made from it");
}
