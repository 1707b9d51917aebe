import { CopyPool } from "../mpi/copy-pool.ts";
import { fitsInto, misfitError } from "../mpi/delivery.ts";
import { MatchQueue } from "../mpi/match-queue.ts";
import { ANY_SIZE, type Call, type ProbedMessage } from "../mpi/operation.ts";
import { ValueSpan } from "../mpi/serialized.ts";
import { Span } from "../mpi/span.ts";
import { Arrival } from "./arrival.ts";
import type { Receive, Send } from "./operations.ts";
import { Countdown } from "./wire/in-flight.ts";
import { elementTypeOf, isPhantom, isSynchronous, isValue } from "./wire/labels.ts";
import type { Header, Recipient, Wire } from "./wire/wire.ts";

export interface MailboxOptions {
  /** A standard send of fewer bytes does not have to wait for its receive. */
  readonly bufferedBelow: number;
  describeSite(site: number): string;
}

/** So that a flood of messages does not keep a poll from ending. */
const MOST_MESSAGES_A_POLL = 1024;
/** A message does not say which call sent it. */
const REMOTE_CALL: Call = { name: "", site: 0 };

/** The type and size of what was sent. */
function shapeOf({ label, bytes }: Header): Span {
  if (isValue(label)) return new ValueSpan(new Uint8Array(bytes));
  const type = elementTypeOf(label);
  return new Span(type, null, 0, bytes / type.BYTES_PER_ELEMENT);
}

/** The copy that a buffered send leaves with the library. */
class Loan extends Countdown {
  readonly copy: Span;
  private readonly pool: CopyPool;

  constructor(pool: CopyPool, data: Span) {
    super();
    this.pool = pool;
    this.copy = pool.copyOf(data);
  }

  protected finish(): void {
    this.pool.giveBack(this.copy);
  }
}

/**
 * One rank's messages. It matches them itself, by the simulator's rules, and asks the library for a message's data only
 * when it knows where that goes. So contexts, tags, wildcards and sizes are not bound by what the library offers.
 */
export class Mailbox implements Recipient {
  options: MailboxOptions = { bufferedBelow: 0, describeSite: (): string => "" };
  private readonly wire: Wire;
  private readonly receives: MatchQueue<Receive> = new MatchQueue();
  private openReceives: number = 0;
  private readonly arrivals: MatchQueue<Arrival> = new MatchQueue();
  /** The arrivals that `bufferSmallArrivals` has yet to see to. */
  private readonly unbuffered: Set<Arrival> = new Set();
  private readonly recalls: Set<Send> = new Set();
  private readonly copies: CopyPool = new CopyPool();

  constructor(wire: Wire) {
    this.wire = wire;
  }

  /** Whether data is moving, which may need this rank's help. */
  get transferring(): boolean {
    return this.wire.inFlight.count > 0;
  }

  send(send: Send): void {
    const { data, peer, tag, context, mode } = send;
    if (mode === "buffered") {
      const loan = new Loan(this.copies, data);
      this.wire.send(loan.copy, peer, tag, context, false, loan);
      loan.release();
    } else {
      const synchronous = mode === "synchronous" || mode === "immediate-synchronous";
      send.number = this.wire.send(data, peer, tag, context, synchronous, send);
    }
    send.release();
  }

  receive(receive: Receive): void {
    const arrival = this.arrivals.messageFor(receive.context, receive.source, receive.tag);
    if (arrival) {
      this.forget(arrival);
      arrival.fetch(this.wire, this.match(receive, arrival.header), receive);
      receive.release();
    } else {
      this.receives.add(receive);
      this.openReceives++;
    }
  }

  peek(source: number, tag: number, context: number): ProbedMessage | undefined {
    const header = this.arrivals.messageFor(context, source, tag)?.header;
    if (!header) return undefined;
    const elementBytes = elementTypeOf(header.label).BYTES_PER_ELEMENT;
    return { peer: header.source, tag: header.tag, bytes: header.bytes, elementBytes };
  }

  cancel(transfer: Send | Receive): void {
    if (transfer.state !== "pending") return;
    if (transfer.kind === "receive") {
      if (transfer.ticket === 0) return;
      this.close(transfer);
      transfer.withdrawn = true;
      transfer.release();
    } else if (!this.recalls.has(transfer)) {
      // Only the receiver knows whether the message has been matched.
      transfer.hold();
      this.recalls.add(transfer);
      this.wire.recall(transfer.peer, transfer.number);
    }
  }

  /** True if anything happened. With `drain` off, it does not look for more once the last open receive is matched. */
  poll(drain: boolean): boolean {
    let taken = 0;
    while (taken < MOST_MESSAGES_A_POLL && this.wire.deliverNext(this)) {
      taken++;
      if (this.openReceives === 0 && !drain) break;
    }
    return this.wire.inFlight.poll() || taken > 0;
  }

  /** Libraries buffer less than the simulator does. Making up for that keeps a program that ends there from hanging here. */
  bufferSmallArrivals(): void {
    if (this.unbuffered.size === 0) return;
    for (const arrival of this.unbuffered) arrival.buffer(this.wire);
    this.unbuffered.clear();
  }

  /** Drops the messages that nothing has received, and gives them. */
  dropArrivals(): Header[] {
    return [...this.arrivals].map((arrival) => this.drop(arrival));
  }

  arrived(header: Header): void {
    const receive = this.receives.receiveFor(header.context, header.source, header.tag);
    if (receive) {
      this.close(receive);
      this.wire.fetch(header, this.match(receive, header), receive);
      receive.release();
      return;
    }
    const arrival = new Arrival(header);
    this.arrivals.add(arrival);
    if (header.bytes < this.options.bufferedBelow && !isSynchronous(header.label)) this.unbuffered.add(arrival);
  }

  recalled(source: number, number: number): void {
    const arrival = [...this.arrivals].find(({ header }) => header.source === source && header.number === number);
    if (arrival) this.drop(arrival);
    this.wire.answerRecall(source, number, arrival !== undefined);
  }

  recallAnswered(source: number, number: number, dropped: boolean): void {
    for (const send of this.recalls) {
      if (send.peer !== source || send.number !== number) continue;
      this.recalls.delete(send);
      send.withdrawn = dropped;
      send.release();
      return;
    }
  }

  /** Fills in a receive from its message. Gives where the data goes, unless it is to be dropped. */
  private match(receive: Receive, header: Header): Span | undefined {
    const { source, tag, bytes, label } = header;
    receive.peer = source;
    receive.tag = tag;
    receive.bytes = bytes;
    if (receive.data === ANY_SIZE) {
      receive.data = new Span(Uint8Array, isPhantom(label) ? null : new Uint8Array(bytes), 0, bytes);
      return receive.data;
    }
    const sent = shapeOf(header);
    if (fitsInto(sent, receive.data)) return isPhantom(label) ? undefined : receive.data;
    receive.error = misfitError({ rank: source, call: REMOTE_CALL, data: sent }, receive, this.options.describeSite);
    return undefined;
  }

  private close(receive: Receive): void {
    this.receives.delete(receive);
    this.openReceives--;
  }

  private forget(arrival: Arrival): void {
    this.arrivals.delete(arrival);
    this.unbuffered.delete(arrival);
  }

  private drop(arrival: Arrival): Header {
    this.forget(arrival);
    arrival.fetch(this.wire, undefined);
    return arrival.header;
  }
}
