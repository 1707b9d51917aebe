import { UNDEFINED } from "../constants.ts";
import { Members } from "../groups/members.ts";
import { contextFor, Team } from "../groups/team.ts";
import type { Collective } from "./channel.ts";
import { announce, groupRows, survey } from "./survey.ts";
import type { Outcome } from "./value-algorithms.ts";

// A new communicator's context is one that its lowest old rank has never given out. So it is unique with no global
// count, even when several communicators are being made at once.

const [KEY, CONTEXT, COLUMNS] = [1, 2, 3];

function proposeContext({ comm: { endpoint } }: Collective): number {
  return contextFor(endpoint.takeTicket(), endpoint.device.rank, endpoint.device.size);
}

/** The team of the first `size` ranks. */
export function* duplicate(channel: Collective, size: number): Outcome<Team> {
  const context = yield* announce(channel, channel.rank === 0 ? proposeContext(channel) : 0);
  const { members } = channel.comm.team;
  const board = channel.meeting ?? { digest: undefined };
  board.digest ??= new Team(context, size === members.size ? members : Members.of(members.list().slice(0, size)));
  return board.digest as Team;
}

/** The team of the ranks that pass this color, by key and then by rank. Undefined for the color UNDEFINED. */
export function* partition(channel: Collective, color: number, key: number): Outcome<Team | undefined> {
  const { members } = channel.comm.team;
  const teams = yield* survey(channel, channel.meeting, [color, key, proposeContext(channel)], (table) =>
    formTeams(table, members),
  );
  return teams.get(color);
}

function formTeams(table: Float64Array, parent: Members): Map<number, Team> {
  const teams = new Map<number, Team>();
  for (const [color, ranks] of groupRows(table, COLUMNS)) {
    if (color === UNDEFINED) continue;
    const context = table[ranks[0] * COLUMNS + CONTEXT];
    ranks.sort((a, b) => table[a * COLUMNS + KEY] - table[b * COLUMNS + KEY]);
    teams.set(color, new Team(context, Members.of(ranks.map((rank) => parent.worldRank(rank)))));
  }
  return teams;
}
