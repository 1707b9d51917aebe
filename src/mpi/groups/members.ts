import { UNDEFINED } from "../constants.ts";

/** An ordered set of the world's ranks. An arithmetic progression, such as the world itself, needs no table. */
export class Members {
  readonly size: number;
  private readonly first: number;
  private readonly stride: number;
  private readonly table: Int32Array | undefined;
  private places: Map<number, number> | undefined = undefined;

  constructor(size: number, first: number = 0, stride: number = 1, table?: Int32Array) {
    this.size = size;
    this.first = first;
    this.stride = stride;
    this.table = table;
  }

  /** `worldRanks` has no repeats. */
  static of(worldRanks: readonly number[]): Members {
    const { length, 0: first = 0, 1: second = first + 1 } = worldRanks;
    const regular = worldRanks.every((rank, i) => rank === first + i * (second - first));
    return new Members(length, first, second - first, regular ? undefined : Int32Array.from(worldRanks));
  }

  worldRank(rank: number): number {
    return this.table === undefined ? (this.first + rank * this.stride) | 0 : this.table[rank];
  }

  /** UNDEFINED for a process that is not a member. */
  rankOf(worldRank: number): number {
    if (this.table !== undefined) {
      this.places ??= new Map(this.list().map((member, rank) => [member, rank]));
      return this.places.get(worldRank) ?? UNDEFINED;
    }
    const steps = (worldRank - this.first) / this.stride;
    // Truncating also turns -0 into 0.
    const rank = steps | 0;
    return rank === steps && rank >= 0 && rank < this.size ? rank : UNDEFINED;
  }

  has(worldRank: number): boolean {
    return this.rankOf(worldRank) !== UNDEFINED;
  }

  /** The world's ranks, in this set's order. */
  list(): number[] {
    const ranks: number[] = [];
    for (let rank = 0; rank < this.size; rank++) ranks.push(this.worldRank(rank));
    return ranks;
  }

  equals(other: Members): boolean {
    if (this === other) return true;
    if (this.size !== other.size) return false;
    const telling = this.table === undefined && other.table === undefined ? Math.min(2, this.size) : this.size;
    for (let rank = 0; rank < telling; rank++) if (this.worldRank(rank) !== other.worldRank(rank)) return false;
    return true;
  }
}
