import type { Algorithms, CollectiveName } from "./algorithm.ts";
import { isPowerOfTwo } from "./ranks.ts";

/** What the choice of an algorithm may depend on. */
export interface CallShape {
  readonly size: number;
  /** Of one rank's block, or of the whole vector for bcast and reductions. In allgatherv, of the mean block. */
  readonly bytes: number;
  /** The same in elements. Ranks agree on it only in reductions. */
  readonly count: number;
  readonly commutative: boolean;
  /** That of the op, in a reduction. */
  readonly grain?: number;
  readonly blocking: boolean;
}

export interface Need {
  /** Completes "needs …". */
  readonly what: string;
  isMet(call: CallShape): boolean;
}

export const POWER_OF_TWO: Need = { what: "a power of two of ranks", isMet: ({ size }) => isPowerOfTwo(size) };
export const COMMUTATIVE: Need = { what: "an op that commutes", isMet: ({ commutative }) => commutative };
export const DIVISIBLE: Need = { what: "an op with a grain", isMet: ({ grain }) => grain !== Number.POSITIVE_INFINITY };
export const COMMUTATIVE_AND_DIVISIBLE: Need = {
  what: "an op that commutes and has a grain",
  isMet: (call) => COMMUTATIVE.isMet(call) && DIVISIBLE.isMet(call),
};
export const EVEN: Need = { what: "an even number of ranks", isMet: ({ size }) => size % 2 === 0 };

/** Gives the job's algorithm for a call. */
export type Choose = <N extends CollectiveName>(name: N, call: CallShape) => Algorithms[N];

interface Description {
  /** One line for -help-coll. */
  readonly summary: string;
  /** For a call that does not meet the need, the algorithm named `otherwise` runs. */
  readonly limit?: { readonly need: Need; readonly otherwise: string };
}

/** An algorithm's entry in the catalogue. One that is made of other collectives is composed from the job's choices. */
export type Listing<N extends CollectiveName> = Description &
  ({ readonly run: Algorithms[N] } | { readonly compose: (choose: Choose, call: CallShape) => Algorithms[N] });

/** The algorithms of one operation, by name. */
export type Listings<N extends CollectiveName> = Readonly<Record<string, Listing<N>>>;
