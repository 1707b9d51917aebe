import { type MessageModel, overheadAt, type PieceTable } from "../../models/message-model.ts";
import { type Consignee, Network, type Transmission } from "../../models/network.ts";
import type { Outage } from "../../models/profile.ts";
import { ANY_SOURCE } from "../../mpi/operation.ts";
import { outageError } from "./host-failures.ts";
import { isBusy, laneOf } from "./lane.ts";
import { Mailboxes } from "./mailboxes.ts";
import { complete, type EarlyFlight, type Receive, type Send, type Strand } from "./operations.ts";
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

/** MPI's eager and rendezvous protocols over the fluid network. */
export class FluidTransport implements Transport, Consignee {
  underWay: number = 0;
  private readonly simulation: Simulation;
  private readonly network: Network;
  private readonly protocol: Protocol;
  private readonly mailboxes: Mailboxes;
  /** Kept only when hosts can fail. */
  private readonly transmissions: Map<Send | Receive, Transmission> = new Map();

  constructor(simulation: Simulation, model: MessageModel, protocol: Protocol) {
    const { kernel, platform, listener } = simulation;
    this.simulation = simulation;
    this.network = new Network(kernel, platform, model, this);
    if (listener?.watchesLinks)
      this.network.reportLoads((link, change) => listener.linkLoaded(link, change, kernel.clock.now));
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
    if (isBusy(strand.lane)) this.postSendLater(send, strand);
    else this.postSend(send);
  }

  receive(receive: Receive, strand: Strand): void {
    if (isBusy(strand.lane)) this.postReceiveLater(receive, strand);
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
    for (const [cargo, transmission] of this.transmissions) {
      if (involves(cargo)) this.network.interrupt(transmission, outage);
    }
    for (const transfer of this.mailboxes.all().filter(involves)) {
      if (transfer.kind === "send" && transfer.flight !== undefined) continue;
      if (transfer.state === "pending" && this.mailboxes.withdraw(transfer)) fail(transfer, outage);
    }
  }

  /** A message's cargo is its receive, or its send if it left early. */
  land(cargo: Send | Receive, start: number, outage: Outage | undefined): void {
    const { clock, ledger, hostFailures } = this.simulation;
    this.underWay--;
    if (hostFailures !== undefined) this.transmissions.delete(cargo);
    ledger.endCommunicating(cargo.rank);
    ledger.endCommunicating(cargo.peer);
    const send = cargo.kind === "send" ? cargo : cargo.send;
    if (send?.state === "pending") {
      if (outage !== undefined) fail(send, outage);
      else complete(send);
    }
    const receive =
      cargo.kind === "send" ? Object.assign(cargo.flight as EarlyFlight, { end: clock.now, outage }).receive : cargo;
    if (receive !== undefined) this.hand(receive, start, clock.now, outage);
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
    if (simulation.hostFailures !== undefined && this.failsAtOnce(send)) return;
    simulation.ledger.countMessage(send.bytes, send.parent === undefined);
    const receive = mailboxes.takeReceive(send);
    if (receive !== undefined) {
      this.match(send, receive);
      this.launch(send, receive);
    } else {
      const standard = send.mode === "standard" || send.mode === "immediate";
      const leavesEarly = standard && send.bytes < this.protocol.leavesEarlyBelow;
      if (send.detached || leavesEarly) mailboxes.keepCopy(send);
      if (leavesEarly) {
        send.flight = { start: simulation.clock.now };
        this.launch(send, send);
      }
      mailboxes.addSend(send);
    }
    if (send.detached) complete(send);
  }

  private postReceive(receive: Receive): void {
    const { mailboxes, simulation } = this;
    simulation.listener?.posted(receive, simulation.clock.now);
    const send = mailboxes.peek(receive.rank, receive.peer, receive.tag, receive.context);
    if (simulation.hostFailures !== undefined && send?.flight === undefined && this.failsAtOnce(receive, send?.rank))
      return;
    if (send === undefined) {
      mailboxes.addReceive(receive);
      return;
    }
    mailboxes.withdraw(send);
    this.match(send, receive);
    const { flight } = send;
    if (flight === undefined) this.launch(send, receive);
    else if (flight.end === undefined) flight.receive = receive;
    else this.hand(receive, flight.start, flight.end, flight.outage);
  }

  private match(send: Send, receive: Receive): void {
    this.mailboxes.deliver(send, receive);
    const overhead = send.detached ? overheadAt(this.protocol.receiveOverhead, receive.bytes) : 0;
    if (overhead > 0) receive.overhead = overhead;
    // A detached send is over, and a million of them are better left to die young.
    if (!send.detached || this.simulation.listener !== undefined) receive.send = send;
  }

  private launch(send: Send, cargo: Send | Receive): void {
    const { ledger, placement, hostFailures } = this.simulation;
    this.underWay++;
    ledger.beginCommunicating(send.rank);
    ledger.beginCommunicating(send.peer);
    try {
      const transmission = this.network.send(placement[send.rank], placement[send.peer], send.bytes, cargo);
      if (hostFailures !== undefined) this.transmissions.set(cargo, transmission);
    } catch (error) {
      // A missing route is the platform's fault, which the program must not be able to catch.
      this.simulation.stop({ kind: "fault", error });
    }
  }

  private hand(receive: Receive, start: number, end: number, outage: Outage | undefined): void {
    if (outage !== undefined) {
      fail(receive, outage);
      return;
    }
    this.simulation.listener?.transferred(receive.send as Send, receive, start, end);
    complete(receive);
  }

  private failsAtOnce(transfer: Send | Receive, peer: number = transfer.peer): boolean {
    const failures = this.simulation.hostFailures;
    const outage = failures?.outageOf(transfer.rank) ?? (peer === ANY_SOURCE ? undefined : failures?.outageOf(peer));
    if (outage !== undefined) fail(transfer, outage);
    return outage !== undefined;
  }
}

function fail(transfer: Send | Receive, outage: Outage): void {
  transfer.error = outageError(outage, transfer.call);
  complete(transfer);
}
