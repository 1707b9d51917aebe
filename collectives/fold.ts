import type { Channel } from "./algorithm.ts";
import { floorPowerOfTwo } from "./ranks.ts";

/**
 * Lets an algorithm for a power of two run on any size. With `extra` ranks too many, the first `2 * extra` ranks form
 * pairs, of which one hands its work to the other and sits out. Those that remain are the players, in rank order.
 */
export class Fold {
  readonly players: number;
  /** Whether this rank is one of a pair: it sits out, or plays for its partner too. */
  readonly paired: boolean;
  readonly sitsOut: boolean;
  /** This rank's number as a player, or that of its partner. */
  readonly me: number;
  private readonly extra: number;
  private readonly playingParity: number;

  constructor({ rank, size }: Pick<Channel, "rank" | "size">, playing: "odd" | "even" = "odd") {
    this.players = floorPowerOfTwo(size);
    this.extra = size - this.players;
    this.playingParity = playing === "odd" ? 1 : 0;
    this.paired = rank < 2 * this.extra;
    this.sitsOut = this.paired && rank % 2 !== this.playingParity;
    this.me = this.paired ? rank >> 1 : rank - this.extra;
  }

  rankOf(player: number): number {
    return player < this.extra ? 2 * player + this.playingParity : player + this.extra;
  }

  /** The lowest rank that a player stands for. */
  firstRankOf(player: number): number {
    return player + Math.min(player, this.extra);
  }
}
