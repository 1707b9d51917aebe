import type { Collectives } from "./collectives.ts";
import type { Group } from "./group.ts";
import type { PointToPoint } from "./point-to-point.ts";
import type { Values } from "./values.ts";

/** A group of ranks with its own space of messages. Whatever can block returns a promise. */
export interface Comm extends PointToPoint, Collectives, Values {
  readonly rank: number;
  readonly size: number;
  readonly group: Group;

  /** The same ranks and topology, with a new space of messages. */
  dup(): Promise<Comm>;
  /** A communicator for each color, ordered by key and then by rank; null for the ranks whose color is UNDEFINED. */
  split(color: number, key?: number): Promise<Comm | null>;
  /** A communicator for each host. */
  splitByHost(): Promise<Comm>;
  /** A communicator of the group's members, and null for the other ranks, which must call it too. */
  create(group: Group): Promise<Comm | null>;
  /** The first ranks as a row-major grid, which wraps around where `periods` says so; null for the ranks left over. */
  createCart(dims: ArrayLike<number>, periods?: ArrayLike<boolean>): Promise<CartComm | null>;
  /** Pending calls finish as usual; any new one is an error. */
  free(): void;
}

/** A communicator whose ranks form a grid. */
export interface CartComm extends Comm {
  readonly dims: readonly number[];
  readonly periods: readonly boolean[];
  dup(): Promise<CartComm>;
  /** Of this rank, by default. */
  coords(rank?: number): number[];
  /** Coordinates wrap around in periodic dimensions. */
  rankOf(coords: ArrayLike<number>): number;
  /** The ranks `distance` behind and ahead in a dimension; PROC_NULL off the edge. */
  shift(dimension: number, distance: number): { source: number; dest: number };
  /** The grid through this rank along the kept dimensions: `[false, true]` gives its row. */
  sub(keep: ArrayLike<boolean>): Promise<CartComm>;
}
