import { ANY_SOURCE } from "../../mpi/operation.ts";
import { accepts, type Pattern, type Receive, type Send } from "./operations.ts";

/** The messages of one rank to another, in the order of their posting. */
interface Line {
  readonly all: Send[];
  readonly unmatched: Send[];
}

/** How far matching had got at some moment: for each sender, the position of its oldest unmatched message. */
export type Bookmark = readonly (number | undefined)[];

export function remove<T>(list: T[], entry: T): void {
  const index = list.indexOf(entry);
  if (index === 0) list.shift();
  else if (index > 0) list.splice(index, 1);
}

/**
 * MPI's matching rule at one rank. A receive and a message can match when the message is the sender's oldest that the
 * receive accepts, and the receive is the oldest that accepts the message.
 */
export class Mailbox {
  /** Unmatched, oldest first. */
  readonly receives: Receive[] = [];
  /** By sender, with gaps. */
  private readonly lines: Line[] = [];

  add(send: Send): void {
    this.lines[send.rank] ??= { all: [], unmatched: [] };
    const { all, unmatched } = this.lines[send.rank];
    send.position = all.push(send) - 1;
    unmatched.push(send);
  }

  withdraw(transfer: Send | Receive): void {
    if (transfer.kind === "send") remove(this.lines[transfer.rank].unmatched, transfer);
    else remove(this.receives, transfer);
  }

  unmatched(): Send[] {
    return this.lines.flatMap(({ unmatched }) => unmatched);
  }

  /** The messages that a pending receive could match now, or a probe see: at most one from each sender. */
  offersFor(pattern: Pattern): Send[] {
    const offers: Send[] = [];
    const lines = pattern.source === ANY_SOURCE ? this.lines : [this.lines[pattern.source]];
    for (const line of lines) {
      const send = line?.unmatched.find((candidate) => accepts(pattern, candidate));
      if (send && send.fate !== "doomed" && !this.claimedBefore(pattern, send)) offers.push(send);
    }
    return offers;
  }

  bookmark(): Bookmark {
    return this.lines.map(({ all, unmatched }) => unmatched[0]?.position ?? all.length);
  }

  /** Each sender's first message from the bookmark on that `pattern` accepts, and that `gone` does not rule out. */
  firstSince(bookmark: Bookmark, pattern: Pattern, gone: (send: Send) => boolean): Send[] {
    return this.lines.flatMap(({ all }, sender) => {
      for (let i = bookmark[sender] ?? 0; i < all.length; i++) {
        if (accepts(pattern, all[i]) && all[i].state !== "cancelled" && !gone(all[i])) return all[i];
      }
      return [];
    });
  }

  private claimedBefore(pattern: Pattern, send: Send): boolean {
    for (const receive of this.receives) {
      if (receive === pattern) return false;
      if (accepts(receive, send)) return true;
    }
    return false;
  }
}
