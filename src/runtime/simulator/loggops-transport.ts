import type { Settings } from "../../config/table.ts";
import { LogGops, logGopsParameters } from "../../models/loggops.ts";
import { InputError } from "../../support/errors.ts";
import { Agenda, Precedence } from "./loggops-agenda.ts";
import { LogGopsLane } from "./loggops-lane.ts";
import { Mailboxes } from "./mailboxes.ts";
import { complete, type EarlyFlight, type Receive, type Send, type Strand } from "./operations.ts";
import type { Simulation } from "./simulation.ts";
import type { Transport } from "./transport.ts";

/**
 * Takes the steps that the schedule engine takes, for ops that a program reveals one by one. Every rank has one cpu
 * and one nic. An operation completes when the ops that wait for it would be due: once its rank's cpu is free.
 */
class LogGopsTransport implements Transport {
  underWay: number = 0;
  private readonly simulation: Simulation;
  private readonly machine: LogGops;
  private readonly agenda: Agenda;
  private readonly mailboxes: Mailboxes;

  constructor(simulation: Simulation, machine: LogGops) {
    this.simulation = simulation;
    this.machine = machine;
    this.agenda = new Agenda(machine, simulation.clock);
    this.mailboxes = new Mailboxes(simulation.size, simulation.job);
    // Computation competes with messages for the cpu, so it too must go through the agenda.
    for (const rank of simulation.ranks) this.laneFor(rank);
  }

  send(send: Send, strand: Strand): void {
    const { machine } = this;
    const { mode, bytes } = send;
    send.detached = mode === "buffered" || (!mode.endsWith("synchronous") && machine.isEager(bytes));
    if (send.detached) this.mailboxes.keepCopy(send);
    const op = {
      precedence: Precedence.send,
      step: (lane: LogGopsLane): void => this.launch(send, lane),
      pass: send.detached ? (): void => complete(send) : undefined,
    };
    this.laneFor(strand).post(op, machine.seconds(machine.sendOverhead(bytes)));
  }

  receive(receive: Receive, strand: Strand): void {
    const step = (lane: LogGopsLane): void => this.postReceive(receive, lane);
    this.laneFor(strand).post({ precedence: Precedence.receive, step }, 0);
  }

  /** A cancelled send's message has left already, without a handshake. It costs its time, and nothing receives it. */
  cancel(transfer: Send | Receive): void {
    const isOver = transfer.kind === "send" && (transfer.detached || transfer.flight?.receive !== undefined);
    if (isOver || transfer.state !== "pending") return;
    if (this.mailboxes.withdraw(transfer) || transfer.kind === "send") complete(transfer, "cancelled");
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

  step(): boolean {
    return this.agenda.takeDue();
  }

  /** Never called: hosts that can fail are refused. */
  failHost(): void {}

  private laneFor(strand: Strand): LogGopsLane {
    strand.lane ??= new LogGopsLane(strand.owner, this.agenda);
    return strand.lane as LogGopsLane;
  }

  private launch(send: Send, lane: LogGopsLane): void {
    const { machine, agenda } = this;
    const { ledger, listener, clock } = this.simulation;
    const cpu = machine.cpu(send.rank, 0);
    const tx = machine.tx(send.rank, 0);
    if (agenda.postponesFor(cpu, tx)) return;
    listener?.posted(send, clock.now);
    ledger.countMessage(send.bytes, send.parent === undefined);
    ledger.beginCommunicating(send.rank);
    ledger.beginCommunicating(send.peer);
    this.underWay++;
    const flight = { start: clock.now, end: clock.now };
    send.flight = flight;
    agenda.add({ step: () => this.absorb(send, flight) }, machine.send(cpu, tx, agenda.now, send.bytes));
    lane.started();
  }

  private absorb(send: Send, flight: { end: number }): void {
    const { machine, agenda, mailboxes } = this;
    const cpu = machine.cpu(send.peer, 0);
    const rx = machine.rx(send.peer, 0);
    if (agenda.postponesFor(cpu, rx)) return;
    machine.absorb(cpu, rx, agenda.now, send.bytes);
    flight.end = machine.seconds(machine.freeAt(cpu));
    agenda.release({ step: () => this.land(send) }, send.peer);
    if (send.state === "cancelled") return;
    const receive = mailboxes.takeReceive(send);
    if (receive) this.match(send, receive, undefined);
    else mailboxes.addSend(send);
  }

  /** The destination's cpu has taken the whole message in. */
  private land(send: Send): void {
    this.underWay--;
    this.simulation.ledger.endCommunicating(send.rank);
    this.simulation.ledger.endCommunicating(send.peer);
  }

  private postReceive(receive: Receive, lane: LogGopsLane): void {
    const { mailboxes, simulation } = this;
    simulation.listener?.posted(receive, simulation.clock.now);
    const send = mailboxes.peek(receive.rank, receive.peer, receive.tag, receive.context);
    if (send) {
      mailboxes.withdraw(send);
      this.match(send, receive, lane);
    } else {
      mailboxes.addReceive(receive);
      lane.started();
    }
  }

  /** `lane` is the receive's, if that has just started. What the match releases is queued by rank. */
  private match(send: Send, receive: Receive, lane: LogGopsLane | undefined): void {
    const senderFirst = send.rank < receive.rank;
    this.mailboxes.deliver(send, receive);
    (send.flight as EarlyFlight).receive = receive;
    if (!send.detached && senderFirst) this.releaseSender(send);
    lane?.started();
    this.agenda.release({ step: () => this.hand(send, receive) }, receive.rank);
    if (!send.detached && !senderFirst) this.releaseSender(send);
  }

  private releaseSender(send: Send): void {
    const { machine, agenda } = this;
    machine.holdUntil(machine.cpu(send.rank, 0), machine.tx(send.rank, 0), agenda.now);
    agenda.release({ step: () => complete(send) }, send.rank);
  }

  private hand(send: Send, receive: Receive): void {
    const { start, end } = send.flight as { start: number; end: number };
    this.simulation.listener?.transferred(send, receive, start, end);
    complete(receive);
  }
}

export function createLogGopsTransport(simulation: Simulation, settings: Settings): Transport {
  if (simulation.hostFailures) {
    throw new InputError("hosts cannot fail under network/model:LogGOPS", {
      file: simulation.platform.name,
      fix: "Remove the hosts' state profiles, or choose another model.",
    });
  }
  const machine = new LogGops(logGopsParameters(settings), { ranks: simulation.size, cpus: 1, nics: 1 });
  return new LogGopsTransport(simulation, machine);
}
