import type { Channel, HostLayout } from "../../../collectives/algorithm.ts";
import { EMPTY, Span } from "../span.ts";
import { childrenOf, parentOf, subtreeSize } from "./binomial.ts";
import type { Meeting } from "./meeting.ts";
import type { Outcome } from "./value-algorithms.ts";

/**
 * Gives every rank `digest` of a table with a row from each, which goes up and down a binomial tree. Folded ranks have
 * a `meeting`: they share one table and one digest, and their messages have the size but not the content.
 */
export function* survey<T>(
  channel: Channel,
  meeting: Meeting | undefined,
  row: readonly number[],
  digest: (table: Float64Array) => T,
): Outcome<T> {
  const { rank, size } = channel;
  const width = row.length;
  const board = meeting ?? { table: undefined, digest: undefined };
  board.table ??= new Float64Array(size * width);
  board.table.set(row, rank * width);
  const whole = new Span(Float64Array, meeting ? null : board.table, 0, size * width);
  yield* roundTrip(channel, (node) => whole.slice(node * width, subtreeSize(node, size) * width), whole);
  board.digest ??= digest(board.table);
  return board.digest as T;
}

/** Gives every rank the number that rank 0 passes, once all have called. */
export function* announce(channel: Channel, value: number): Outcome<number> {
  const cell = Float64Array.of(value);
  yield* roundTrip(channel, () => EMPTY, new Span(Float64Array, cell, 0, 1));
  return cell[0];
}

function* roundTrip(channel: Channel, upward: (node: number) => Span, downward: Span): Outcome<void> {
  const { rank, size } = channel;
  const children = childrenOf(rank, size);
  for (const child of children) yield channel.receive(upward(child), child);
  if (rank > 0) {
    yield channel.send(upward(rank), parentOf(rank));
    yield channel.receive(downward, parentOf(rank));
  }
  for (const child of children.reverse()) yield channel.send(downward, child);
}

/** The ranks of each value in the first column of a table, ascending; the values in the order of their first rank. */
export function groupRows(table: Float64Array, width: number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let rank = 0; rank * width < table.length; rank++) {
    const group = groups.get(table[rank * width]);
    if (group === undefined) groups.set(table[rank * width], [rank]);
    else group.push(rank);
  }
  return groups;
}

/** A 53-bit hash, so that hosts can be told apart in a table of numbers. */
export function hostColor(name: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < name.length; i++) {
    low = Math.imul(low ^ name.charCodeAt(i), 0x85ebca6b);
    low ^= low >>> 13;
    high = Math.imul(high ^ low, 0xc2b2ae35);
    high ^= high >>> 16;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function* surveyHosts(channel: Channel, meeting: Meeting | undefined, host: string): Outcome<HostLayout> {
  const color = hostColor(host);
  const { hosts, leaders } = yield* survey(channel, meeting, [color], (table) => {
    const groups = groupRows(table, 1);
    return { hosts: groups, leaders: Array.from(groups.values(), (ranks) => ranks[0]) };
  });
  return { neighbours: hosts.get(color) as number[], leaders };
}
