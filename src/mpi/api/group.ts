/** An ordered set of processes. Its methods are local, and give new groups. */
export interface Group {
  readonly size: number;
  /** This process's rank in the group, or UNDEFINED. */
  readonly rank: number;
  /** These ranks of the group, in this order. */
  include(ranks: ArrayLike<number>): Group;
  exclude(ranks: ArrayLike<number>): Group;
  /** This group, followed by the other's further members. */
  union(other: Group): Group;
  intersection(other: Group): Group;
  difference(other: Group): Group;
  /** The rank that each of these processes has in `other`, or UNDEFINED. */
  translateRanks(ranks: ArrayLike<number>, other: Group): number[];
  /** Similar groups have the same members in another order. */
  compare(other: Group): "identical" | "similar" | "unequal";
}
