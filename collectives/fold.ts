import type { Channel } from "./algorithm.ts";
import { floorPowerOfTwo } from "./ranks.ts";

/**
 * Lets an algorithm for a power of two run on any size. With `extra` ranks too many, each even rank below `2 * extra`
 * hands its work to the next rank and sits out. The ranks that remain are the players, numbered in rank order.
 */
export class Fold {
  readonly players: number;
  readonly extra: number;
  /** Whether this rank is one of a pair: it sits out, or plays for the rank before it too. */
  readonly paired: boolean;
  readonly sitsOut: boolean;
  /** This rank's number as a player. */
  readonly me: number;

  constructor({ rank, size }: Channel) {
    this.players = floorPowerOfTwo(size);
    this.extra = size - this.players;
    this.paired = rank < 2 * this.extra;
    this.sitsOut = this.paired && rank % 2 === 0;
    this.me = this.paired ? rank >> 1 : rank - this.extra;
  }

  rankOf(player: number): number {
    return player < this.extra ? 2 * player + 1 : player + this.extra;
  }
}
