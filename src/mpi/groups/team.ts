import type { Status } from "../api/requests.ts";
import type { Meeting } from "../collective/meeting.ts";
import type { Transfer } from "../operation.ts";
import type { Members } from "./members.ts";

export const WORLD_CONTEXT = 0;
/** Every rank's commSelf has this one, since their messages cannot meet. */
export const SELF_CONTEXT = 2;

/** The context that a rank may give to the `ticket`-th communicator it helps to make. No two are equal. */
export function contextFor(ticket: number, worldRank: number, worldSize: number): number {
  return 4 + 2 * (ticket * worldSize + worldRank);
}

/** What is the same on all ranks of a communicator. Folded ranks share one. */
export class Team {
  /** Even, for point-to-point messages. Collectives use the odd number after it. */
  readonly context: number;
  readonly members: Members;
  /** The collectives that some ranks have called and others not yet, by sequence number. */
  meetings: Map<number, Meeting> | undefined = undefined;

  constructor(context: number, members: Members) {
    this.context = context;
    this.members = members;
  }

  /** Concludes a receive. It is bound, so that a blocking call needs no closure of its own. */
  readonly statusOf = ({ error, peer, tag, bytes, data }: Transfer): Status => {
    if (error !== undefined) throw error;
    return { source: this.members.rankOf(peer), tag, count: Math.floor(bytes / data.elementBytes), bytes };
  };
}
