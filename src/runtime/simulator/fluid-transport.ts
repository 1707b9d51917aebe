import { overheadAt, type PieceTable } from "../../models/message-model.ts";
import type { Cargo, Network, Transmission } from "../../models/network.ts";
import type { Outage } from "../../models/profile.ts";
import { ANY_SOURCE } from "../../mpi/operation.ts";
import { outageError } from "./host-failures.ts";
import { laneOf } from "./lane.ts";
import { Mailboxes } from "./mailboxes.ts";
import { complete, type Receive, type Send, type Strand } from "./operations.ts";
import type { Simulation } from "./simulation.ts";
import type { Transport } from "./transport.ts";

/** SimGrid's rules for when a message leaves and what it costs its ranks. Thresholds are in bytes. */
export interface Protocol {
  /** A standard send below this completes at once. */
  readonly detachedBelow: number;
  /** A standard send below this leaves without waiting for its receive. */
  readonly leavesEarlyBelow: number;
  readonly sendOverhead: PieceTable;
  readonly isendOverhead: PieceTable;
  readonly receiveOverhead: PieceTable;
}

/** A message on the network, or one that has crossed it ahead of its receive. */
class Flight implements Cargo {
  readonly send: Send;
  receive: Receive | undefined;
  readonly start: number;
  /** NaN until it has arrived or failed. */
  end: number = Number.NaN;
  outage: Outage | undefined = undefined;
  private readonly transport: FluidTransport;

  constructor(transport: FluidTransport, send: Send, receive: Receive | undefined, start: number) {
    this.transport = transport;
    this.send = send;
    this.receive = receive;
    this.start = start;
  }

  arrive(): void {
    this.transport.land(this);
  }

  fail(outage: Outage): void {
    this.outage = outage;
    this.transport.land(this);
  }
}

/** MPI's eager and rendezvous protocols over the fluid network. */
export class FluidTransport implements Transport {
  underWay: number = 0;
  private readonly simulation: Simulation;
  private readonly network: Network;
  private readonly protocol: Protocol;
  private readonly mailboxes: Mailboxes;
  /** Kept only when hosts can fail. */
  private readonly transmissions: Map<Flight, Transmission> = new Map();

  constructor(simulation: Simulation, network: Network, protocol: Protocol) {
    this.simulation = simulation;
    this.network = network;
    this.protocol = protocol;
    this.mailboxes = new Mailboxes(simulation.size, simulation.job);
  }

  send(send: Send, strand: Strand): void {
    const { protocol } = this;
    const { mode, bytes } = send;
    const standard = mode === "standard" || mode === "immediate";
    send.detached = mode === "buffered" || (standard && bytes < protocol.detachedBelow);
    let overhead = 0;
    if (mode === "immediate" || mode === "immediate-synchronous") overhead = overheadAt(protocol.isendOverhead, bytes);
    else if (send.detached || mode === "synchronous") overhead = overheadAt(protocol.sendOverhead, bytes);
    if (overhead > 0) laneOf(strand).delay(overhead);
    if (strand.lane?.busy) this.postSendLater(send, strand);
    else this.postSend(send);
  }

  receive(receive: Receive, strand: Strand): void {
    if (strand.lane?.busy) this.postReceiveLater(receive, strand);
    else this.postReceive(receive);
  }

  cancel(transfer: Send | Receive): void {
    const left = transfer.kind === "send" && transfer.flight !== undefined;
    if (transfer.state === "pending" && !left && this.mailboxes.withdraw(transfer)) complete(transfer, "cancelled");
  }

  peek(rank: number, source: number, tag: number, context: number): Send | undefined {
    return this.mailboxes.peek(rank, source, tag, context);
  }

  onUnexpected(rank: number, callback: () => void): void {
    this.mailboxes.onUnexpected(rank, callback);
  }

  unexpected(rank: number): Iterable<Send> {
    return this.mailboxes.unexpected(rank);
  }

  failHost(host: number, outage: Outage): void {
    const { placement } = this.simulation;
    const involves = ({ rank, peer }: Send | Receive): boolean => placement[rank] === host || placement[peer] === host;
    for (const [flight, transmission] of this.transmissions) {
      if (involves(flight.send)) this.network.interrupt(transmission, outage);
    }
    for (const transfer of this.mailboxes.all().filter(involves)) {
      if (transfer.kind === "send" && transfer.flight) continue;
      if (transfer.state === "pending" && this.mailboxes.withdraw(transfer)) fail(transfer, outage);
    }
  }

  /** The message has left the network. */
  land(flight: Flight): void {
    const { clock, ledger, hostFailures } = this.simulation;
    const { send, receive, outage } = flight;
    flight.end = clock.now;
    this.underWay--;
    if (hostFailures) this.transmissions.delete(flight);
    ledger.endCommunicating(send.rank);
    ledger.endCommunicating(send.peer);
    if (send.state === "pending") {
      if (outage) fail(send, outage);
      else complete(send);
    }
    if (receive) this.hand(flight, receive);
  }

  private postSendLater(send: Send, strand: Strand): void {
    if (send.detached) this.mailboxes.keepCopy(send);
    laneOf(strand).after(() => this.postSend(send));
  }

  private postReceiveLater(receive: Receive, strand: Strand): void {
    laneOf(strand).after(() => this.postReceive(receive));
  }

  private postSend(send: Send): void {
    const { mailboxes, simulation } = this;
    simulation.listener?.posted(send, simulation.clock.now);
    if (simulation.hostFailures && this.failsAtOnce(send)) return;
    simulation.ledger.countMessage(send.bytes, send.parent === undefined);
    const receive = mailboxes.takeReceive(send);
    if (receive) {
      mailboxes.deliver(send, receive);
      this.launch(send, receive);
    } else {
      const standard = send.mode === "standard" || send.mode === "immediate";
      const leavesEarly = standard && send.bytes < this.protocol.leavesEarlyBelow;
      if (send.detached || leavesEarly) mailboxes.keepCopy(send);
      if (leavesEarly) send.flight = this.launch(send, undefined);
      mailboxes.addSend(send);
    }
    if (send.detached) complete(send);
  }

  private postReceive(receive: Receive): void {
    const { mailboxes, simulation } = this;
    simulation.listener?.posted(receive, simulation.clock.now);
    const send = mailboxes.peek(receive.rank, receive.peer, receive.tag, receive.context);
    if (simulation.hostFailures && !send?.flight && this.failsAtOnce(receive, send?.rank)) return;
    if (!send) {
      mailboxes.addReceive(receive);
      return;
    }
    mailboxes.withdraw(send);
    mailboxes.deliver(send, receive);
    const flight = send.flight as Flight | undefined;
    if (!flight) this.launch(send, receive);
    else if (Number.isNaN(flight.end)) flight.receive = receive;
    else this.hand(flight, receive);
  }

  private launch(send: Send, receive: Receive | undefined): Flight {
    const { clock, ledger, placement, hostFailures } = this.simulation;
    const flight = new Flight(this, send, receive, clock.now);
    this.underWay++;
    ledger.beginCommunicating(send.rank);
    ledger.beginCommunicating(send.peer);
    try {
      const transmission = this.network.send(placement[send.rank], placement[send.peer], send.bytes, flight);
      if (hostFailures) this.transmissions.set(flight, transmission);
    } catch (error) {
      // A missing route is the platform's fault, which the program must not be able to catch.
      this.simulation.stop({ kind: "fault", error });
    }
    return flight;
  }

  private hand({ send, start, end, outage }: Flight, receive: Receive): void {
    if (outage) {
      fail(receive, outage);
      return;
    }
    if (send.detached) receive.overhead = overheadAt(this.protocol.receiveOverhead, receive.bytes);
    this.simulation.listener?.transferred(send, receive, start, end);
    complete(receive);
  }

  private failsAtOnce(transfer: Send | Receive, peer: number = transfer.peer): boolean {
    const failures = this.simulation.hostFailures;
    const outage = failures?.outageOf(transfer.rank) ?? (peer === ANY_SOURCE ? undefined : failures?.outageOf(peer));
    if (outage) fail(transfer, outage);
    return outage !== undefined;
  }
}

function fail(transfer: Send | Receive, outage: Outage): void {
  transfer.error = outageError(outage, transfer.call);
  complete(transfer);
}
