import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { didYouMean } from "../support/suggest.ts";
import { ScheduleBuilder } from "./builder.ts";
import { MOST_OPS, RECV, type Schedule, SEND } from "./schedule.ts";

const NO_OP = -1;

/** Writes one rank's part of a pattern. Every message has the same size. */
class RankWriter {
  rank: number = 0;
  readonly ranks: number;
  private readonly bytes: number;
  private readonly builder: ScheduleBuilder;
  private lastSend: number = NO_OP;
  private lastRecv: number = NO_OP;

  constructor(builder: ScheduleBuilder, ranks: number, bytes: number) {
    this.builder = builder;
    this.ranks = ranks;
    this.bytes = bytes;
  }

  recv(source: number): void {
    this.lastRecv = this.builder.add(RECV, this.bytes, source, 0);
  }

  /** Starts after the send before it has started; the first, after the rank's recv is done, if it has one. */
  send(destination: number): void {
    const send = this.builder.add(SEND, this.bytes, destination, 0);
    if (this.lastSend !== NO_OP) this.builder.require(send, this.lastSend, true);
    else if (this.lastRecv !== NO_OP) this.builder.require(send, this.lastRecv);
    this.lastSend = send;
  }

  /** Sends to the rank `distance` ahead and receives from the one as far behind, once the round before is done. */
  shift(distance: number, round: number): void {
    const { builder, rank, ranks, bytes, lastSend, lastRecv } = this;
    this.lastSend = builder.add(SEND, bytes, (rank + distance) % ranks, round);
    this.lastRecv = builder.add(RECV, bytes, (rank - distance + ranks) % ranks, round);
    if (lastSend === NO_OP) return;
    for (let op = this.lastSend; op <= this.lastRecv; op++) {
      builder.require(op, lastSend);
      builder.require(op, lastRecv);
    }
  }

  nextRank(): void {
    this.builder.endRank();
    this.rank++;
    this.lastSend = NO_OP;
    this.lastRecv = NO_OP;
  }
}

interface Pattern {
  /** Other names for it, in lower case and without separators. */
  readonly aliases: RegExp;
  messages(ranks: number): number;
  write(writer: RankWriter): void;
}

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** LogGOPSim keeps the order of up to this many ops that are released together. */
const KEPT_IN_ORDER = 16;

/**
 * Which of `count` sends that are released together LogGOPSim starts in this turn, for a count of up to 32. It orders
 * them with libstdc++'s unstable sort, which swaps the first with the middle one and reverses all after it.
 */
function inLogGopSimOrder(turn: number, count: number): number {
  if (count <= KEPT_IN_ORDER) return turn;
  const middle = count >> 1;
  if (turn === 0) return middle;
  return count - turn === middle ? 0 : count - turn;
}

/** A rank gets the data from the one without its highest bit. Child 0 is the nearest, and has the largest subtree. */
function binomialBroadcast(writer: RankWriter, childIn: (turn: number, count: number) => number): void {
  const { rank, ranks } = writer;
  const firstBit = bitLength(rank);
  if (rank > 0) writer.recv(rank - (1 << (firstBit - 1)));
  const count = bitLength(ranks - 1 - rank) - firstBit;
  for (let turn = 0; turn < count; turn++) writer.send(rank + (1 << (firstBit + childIn(turn, count))));
}

function binaryBroadcast(writer: RankWriter): void {
  const { rank, ranks } = writer;
  if (rank > 0) writer.recv((rank - 1) >> 1);
  for (let child = 2 * rank + 1; child <= 2 * rank + 2 && child < ranks; child++) writer.send(child);
}

function dissemination(writer: RankWriter): void {
  for (let round = 0; 1 << round < writer.ranks; round++) writer.shift(1 << round, round);
}

function linearScatter(writer: RankWriter): void {
  if (writer.rank > 0) writer.recv(0);
  else for (let peer = 1; peer < writer.ranks; peer++) writer.send(peer);
}

function linearGather(writer: RankWriter): void {
  if (writer.rank > 0) writer.send(0);
  else for (let peer = 1; peer < writer.ranks; peer++) writer.recv(peer);
}

function pairwiseAllToAll(writer: RankWriter): void {
  for (let distance = 1; distance < writer.ranks; distance++) writer.shift(distance, distance);
}

function oneEach(ranks: number): number {
  return ranks - 1;
}

const PATTERNS: Readonly<Record<string, Pattern>> = {
  "binomial-bcast": {
    aliases: /^(b(road)?cast|(b(road)?cast)?binomial(tree)?(b(road)?cast)?)$/,
    messages: oneEach,
    write: (writer: RankWriter): void => binomialBroadcast(writer, inLogGopSimOrder),
  },
  "ordered-binomial-bcast": {
    aliases: /^orderedbinomial(b(road)?cast)?$/,
    messages: oneEach,
    write: (writer: RankWriter): void => binomialBroadcast(writer, (turn) => turn),
  },
  "binary-bcast": {
    aliases: /^(b(road)?cast)?binary(tree)?(b(road)?cast)?$/,
    messages: oneEach,
    write: binaryBroadcast,
  },
  dissemination: {
    aliases: /^(barrier)?dissemination(barrier)?$/,
    messages: (ranks: number): number => ranks * bitLength(ranks - 1),
    write: dissemination,
  },
  "linear-scatter": { aliases: /^(linear)?scatter(linear)?$/, messages: oneEach, write: linearScatter },
  "linear-gather": { aliases: /^(linear)?gather(linear)?$/, messages: oneEach, write: linearGather },
  "pairwise-alltoall": {
    aliases: /^(pairwise|(pairwise)?alltoall(pairwise)?)$/,
    messages: (ranks: number): number => ranks * (ranks - 1),
    write: pairwiseAllToAll,
  },
};

export const PATTERN_NAMES: readonly string[] = Object.keys(PATTERNS);

function resolveName(written: string): string {
  const bare = written.toLowerCase().replace(/[-_ ]/g, "");
  const name = PATTERN_NAMES.find((candidate) => PATTERNS[candidate].aliases.test(bare));
  if (name !== undefined) return name;
  const fix = `${didYouMean(written, PATTERN_NAMES) ?? ""} The patterns are ${PATTERN_NAMES.join(", ")}.`.trim();
  throw new InputError(`unknown pattern "${written}"`, { fix });
}

/** The schedule of a collective with root 0. */
export function generate(written: string, ranks: number, bytes: number): Schedule {
  const name = resolveName(written);
  const { messages, write } = PATTERNS[name];
  const ops = 2 * messages(ranks);
  if (ops > MOST_OPS) {
    const size = `${name} on ${formatCount(ranks)} ranks has ${formatCount(ops)} operations`;
    throw new InputError(`${size}, over the limit of ${formatCount(MOST_OPS)}`, { fix: "Use fewer ranks." });
  }
  const builder = new ScheduleBuilder({ ops, dependencies: 2 * ops });
  for (const writer = new RankWriter(builder, ranks, bytes); writer.rank < ranks; writer.nextRank()) write(writer);
  return builder.finish({ name, labelOf: () => undefined, lineOf: () => 0 });
}
