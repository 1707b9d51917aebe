import { CopyPool } from "../../mpi/copy-pool.ts";
import { deliver, fitsInto, misfitError } from "../../mpi/delivery.ts";
import type { Job } from "../../mpi/job.ts";
import { MatchQueues } from "../../mpi/match-queues.ts";
import { ValueSpan } from "../../mpi/serialized.ts";
import type { Receive, Send } from "./operations.ts";

/** Every rank's unmatched messages and receives, and the moving of data between the two. It knows nothing of time. */
export class Mailboxes {
  // By receiving rank.
  private readonly sends: MatchQueues<Send>;
  private readonly receives: MatchQueues<Receive>;
  private readonly probers: Map<number, (() => void)[]> = new Map();
  private readonly copies: CopyPool = new CopyPool();
  private readonly job: Job;

  constructor(ranks: number, job: Job) {
    this.sends = new MatchQueues(ranks);
    this.receives = new MatchQueues(ranks);
    this.job = job;
  }

  addSend(send: Send): void {
    this.sends.add(send.peer, send);
    if (this.probers.size > 0) this.wakeProbers(send.peer);
  }

  addReceive(receive: Receive): void {
    this.receives.add(receive.rank, receive);
  }

  /** Removes and gives the receive that a message matches. */
  takeReceive(send: Send): Receive | undefined {
    const receive = this.receives.receiveFor(send.peer, send.context, send.rank, send.tag);
    if (receive !== undefined) this.receives.delete(send.peer, receive);
    return receive;
  }

  peek(rank: number, source: number, tag: number, context: number): Send | undefined {
    return this.sends.messageFor(rank, context, source, tag);
  }

  /** False if it was not waiting for a match. */
  withdraw(transfer: Send | Receive): boolean {
    if (transfer.ticket === 0) return false;
    if (transfer.kind === "send") this.sends.delete(transfer.peer, transfer);
    else this.receives.delete(transfer.rank, transfer);
    return true;
  }

  onUnexpected(rank: number, callback: () => void): void {
    this.probers.set(rank, [...(this.probers.get(rank) ?? []), callback]);
  }

  unexpected(rank: number): Iterable<Send> {
    return this.sends.of(rank);
  }

  all(): (Send | Receive)[] {
    return [...this.sends.all(), ...this.receives.all()];
  }

  /** Frees the sender's buffer. */
  keepCopy(send: Send): void {
    // A serialized value is private to its send already.
    if (send.copied || send.data instanceof ValueSpan) return;
    send.data = this.copies.copyOf(send.data);
    send.copied = true;
  }

  /** Fills a matched receive. That is done at the match, since until it completes its buffer is not the program's. */
  deliver(send: Send, receive: Receive): void {
    const { data } = send;
    if (fitsInto(data, receive.data)) receive.data = deliver(data, receive.data);
    else receive.error = misfitError(send, receive, (site) => this.job.describeSite(site));
    receive.peer = send.rank;
    receive.tag = send.tag;
    receive.bytes = data.byteLength;
    if (send.copied) this.copies.giveBack(data);
  }

  private wakeProbers(rank: number): void {
    const waiting = this.probers.get(rank) ?? [];
    this.probers.delete(rank);
    for (const callback of waiting) callback();
  }
}
