import type { Outage } from "../../models/profile.ts";
import type { Receive, Send, Strand } from "./operations.ts";

/** Carries messages between ranks under some timing model. It completes the operations that it is given. */
export interface Transport {
  /** Posts the send once the strand's work so far, and the send's own overhead, have been played out. */
  send(send: Send, strand: Strand): void;
  receive(receive: Receive, strand: Strand): void;
  /** Withdraws an operation that has been posted and not matched; otherwise does nothing. */
  cancel(transfer: Send | Receive): void;
  /** The message that such a receive by `rank` would match now. */
  peek(rank: number, source: number, tag: number, context: number): Send | undefined;
  /** Calls back once, when `rank` next gets a message that no receive takes. */
  onUnexpected(rank: number, callback: () => void): void;
  /** The messages to `rank` that no receive has taken. */
  unexpected(rank: number): Iterable<Send>;
  /** For a model with a queue of its own: takes one step that is due now, once all ready ranks have had their turn. */
  step?(): boolean;
  /** How many messages are on the network. */
  readonly underWay: number;
  /** Fails what involves the ranks of a host that has gone off. */
  failHost(host: number, outage: Outage): void;
}
