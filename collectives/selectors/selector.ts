import type { CollectiveName } from "../algorithm.ts";
import type { AlgorithmName } from "../catalogue.ts";
import type { CallShape } from "../listing.ts";

/** Names the algorithm for a call. Every rank of the call must come to the same name. */
type Rule<N extends CollectiveName> = AlgorithmName<N> | ((call: CallShape) => AlgorithmName<N>);

export type Rules = { readonly [N in CollectiveName]: Rule<N> };

/** A rule for every operation. Where the algorithm named cannot serve a call, its fallback runs, with no notice. */
export interface Selector {
  readonly summary: string;
  /** A function, so that a job builds only the tables that it uses. */
  rules(): Rules;
}
