import { deliver, fitsInto, misfitError } from "../../mpi/delivery.ts";
import type { SendMode } from "../../mpi/device.ts";
import { MpiError } from "../../mpi/errors.ts";
import { ANY_SOURCE, type OperationState } from "../../mpi/operation.ts";
import { ValueSpan } from "../../mpi/serialized.ts";
import { EMPTY, type Span } from "../../mpi/span.ts";
import { digestOfBuffer, digestOfValue, mix } from "./digest.ts";
import type { Execution } from "./execution.ts";
import { Mailbox } from "./mailbox.ts";
import { type CheckedOperation, type Origin, Receive, Send } from "./operations.ts";
import { joined, type Stamp } from "./stamp.ts";

const MOST_VALUES_READ = 1000;

/** A serialized value is private to its send already. */
function copyOf(data: Span): Span {
  if (data.array === null || data instanceof ValueSpan) return data;
  const copy = data.scratch();
  copy.copyFrom(data);
  return copy;
}

/** The messages of one execution. A receive that names its source can only match one, so it does that unasked. */
export class Exchange {
  readonly mailboxes: readonly Mailbox[];
  /** A hash of all that has been posted, by which an execution that strays from an earlier one is noticed. */
  digest: number = 0;
  /** A hash of the first values sent, if the execution is asked for that. */
  valueDigest: number = 0;
  private valuesRead: number = 0;
  private readonly execution: Execution;
  private readonly unsettled: Set<Mailbox> = new Set();
  private readonly guessed: (Send | Receive)[] = [];
  private serial: number = 0;

  constructor(execution: Execution) {
    this.execution = execution;
    this.mailboxes = Array.from({ length: execution.size }, () => new Mailbox());
  }

  /** Whether a guess about a cancel has not come true. */
  get guessedWrong(): boolean {
    return this.guessed.some(
      ({ state, fate, cancelledInTurn }) =>
        state === "pending" && (fate === "doomed" || Number.isFinite(cancelledInTurn)),
    );
  }

  nextSerial({ rank, call }: Origin): number {
    this.digest = mix(mix(this.digest, rank), call.site);
    return this.serial++;
  }

  send(origin: Origin, data: Span, destination: number, tag: number, context: number, mode: SendMode): Send {
    const send = new Send(origin, this.nextSerial(origin), copyOf(data), destination, tag, context);
    send.mode = mode;
    this.noteContent(send);
    const { buffering } = this.execution.rules;
    // Under mixed buffering a collective is held as a whole, and not by its messages.
    const buffers = buffering === "infinite" || (buffering === "mixed" && send.parent !== undefined);
    send.buffered = mode === "buffered" || (send.standard && buffers);
    if (send.buffered) send.state = "done";
    else if (send.standard && buffering === "mixed") this.execution.holds.add(send);
    this.mailboxes[destination].add(send);
    this.notePosted(send);
    return send;
  }

  receive(origin: Origin, data: Span, source: number, tag: number, context: number): Receive {
    const receive = new Receive(origin, this.nextSerial(origin), data, source, tag, context);
    this.mailboxes[receive.rank].receives.push(receive);
    this.notePosted(receive);
    return receive;
  }

  withdraw(transfer: Send | Receive, stamp: Stamp): void {
    const mailbox = this.mailboxOf(transfer);
    mailbox.withdraw(transfer);
    this.unsettled.add(mailbox);
    transfer.completed = stamp;
    this.complete(transfer, "cancelled");
  }

  /** The messages that a pending receive could match now. */
  offersFor(receive: Receive): Send[] {
    if (receive.fate === "doomed") return [];
    const offers = this.mailboxOf(receive).offersFor(receive);
    if (this.guessed.length === 0) return offers;
    const cancelledBefore = (a: Send | Receive, b: Send | Receive): boolean => a.cancelledInTurn <= b.posted[a.rank];
    return offers.filter((send) => !cancelledBefore(receive, send) && !cancelledBefore(send, receive));
  }

  /** Makes the matches that involve no choice. False if there was nothing to look at. */
  settle(): boolean {
    if (this.unsettled.size === 0) return false;
    for (const mailbox of this.unsettled) {
      for (const receive of [...mailbox.receives]) {
        const send = receive.source === ANY_SOURCE ? undefined : this.offersFor(receive)[0];
        if (send) this.match(receive, send);
      }
    }
    this.unsettled.clear();
    return true;
  }

  match(receive: Receive, send: Send): void {
    const mailbox = this.mailboxOf(receive);
    mailbox.withdraw(receive);
    mailbox.withdraw(send);
    this.unsettled.add(mailbox);
    send.receive = receive;
    receive.send = send;
    receive.peer = send.rank;
    receive.tag = send.tag;
    receive.bytes = send.bytes;
    receive.completed = joined(receive.posted, send.posted);
    if (!fitsInto(send.data, receive.data)) receive.error = misfitError(send, receive, this.execution.job.describeSite);
    if (receive.landsAtOnce) this.land(receive);
    if (!receive.parent) this.execution.history.push(receive);
    this.complete(receive);
    if (send.state !== "pending") return;
    // Under mixed buffering a standard send could have been let go without its receive.
    if (!send.standard || this.execution.rules.buffering === "zero") send.completed = receive.completed;
    this.complete(send);
  }

  /** Hands a receive's buffer back to the program, with the message in it if there is one. */
  land(receive: Receive): void {
    const { send, filler, call } = receive;
    receive.filler = undefined;
    if (filler && !filler.remove()) {
      const buffer = `the receive buffer of ${this.execution.job.describeCall(call)}`;
      const message = `${buffer} was changed while pending. Wait first, or use another buffer`;
      receive.error ??= new MpiError("MPI_ERR_BUFFER", message, call.site);
    }
    if (!send || receive.landed || receive.error) return;
    receive.landed = true;
    receive.data = deliver(send.data, receive.data);
    send.data = EMPTY;
  }

  complete(operation: CheckedOperation, state: OperationState = "done"): void {
    const { execution } = this;
    operation.state = state;
    execution.holds.delete(operation);
    if (operation.parent) execution.collectives.wake(operation.parent);
    else execution.stir(execution.ranks[operation.rank]);
  }

  private mailboxOf(transfer: Send | Receive): Mailbox {
    return this.mailboxes[transfer.kind === "send" ? transfer.peer : transfer.rank];
  }

  private noteContent(send: Send): void {
    const { data, parent } = send;
    if (send.isValue) {
      if (!this.execution.readsValues || ++this.valuesRead > MOST_VALUES_READ) return;
      send.content = digestOfValue(data);
      this.valueDigest = mix(this.valueDigest, send.content);
    } else if (!parent || data.type !== Uint8Array) {
      // The bytes that a collective passes on may be those of values.
      send.content = digestOfBuffer(data);
      this.digest = mix(this.digest, send.content);
    }
  }

  private notePosted(transfer: Send | Receive): void {
    const { execution } = this;
    this.digest = mix(mix(this.digest, transfer.peer), transfer.tag);
    this.unsettled.add(this.mailboxOf(transfer));
    if (transfer.parent) return;
    if (transfer.kind === "send") execution.stir(execution.ranks[transfer.peer]);
    if (transfer.state !== "pending" || !execution.rules.cancelledSites.has(transfer.call.site)) return;
    transfer.fate = execution.choices.either({ kind: "cancel", transfer }) ? "doomed" : "spared";
    if (transfer.fate === "doomed") execution.holds.delete(transfer);
    this.guessed.push(transfer);
  }
}
