import type { OperationState } from "../mpi/operation.ts";
import type { Listener, ObservedTransfer, RunOutline } from "../runtime/listener.ts";
import { callOf, dataOf, WaitReporter } from "./calls.ts";
import type { Engine, StepObserver } from "./engine.ts";
import { CALC, RECV, type Schedule, SEND } from "./schedule.ts";

type OpenTransfer = { -readonly [Key in keyof ObservedTransfer]: ObservedTransfer[Key] };

/** Records a run of the engine, to tell a listener afterwards in the order of time. Times are in ticks. */
export class Timeline implements StepObserver {
  readonly starts: Float64Array;
  /** By send: when its message took the destination's cpu. */
  readonly arrivals: Float64Array;
  /** By send or recv: when it was matched, and with which op. */
  readonly matches: Float64Array;
  readonly partners: Int32Array;

  constructor({ ops }: Schedule) {
    this.starts = new Float64Array(ops);
    this.arrivals = new Float64Array(ops);
    this.matches = new Float64Array(ops);
    this.partners = new Int32Array(ops);
  }

  started(op: number, time: number): void {
    this.starts[op] = time;
  }

  absorbed(send: number, time: number): void {
    this.arrivals[send] = time;
  }

  matched(send: number, recv: number, time: number): void {
    this.matches[send] = time;
    this.matches[recv] = time;
    this.partners[send] = recv;
    this.partners[recv] = send;
  }
}

/** Tells a listener of a finished run, as a simulation would have. */
export class Narrator {
  private readonly engine: Engine;
  private readonly timeline: Timeline;
  private readonly run: RunOutline;
  private readonly listener: Listener;
  private readonly waits: WaitReporter;
  private readonly transfers: Map<number, OpenTransfer> = new Map();

  constructor(engine: Engine, timeline: Timeline, run: RunOutline, listener: Listener) {
    this.engine = engine;
    this.timeline = timeline;
    this.run = run;
    this.listener = listener;
    this.waits = new WaitReporter(listener, engine.schedule.ranks);
  }

  /** The events are numbered: the ops' starts and ends in pairs, and then the ranks' finishes. */
  tell(): void {
    const { schedule, machine } = this.engine;
    const opEvents = 2 * schedule.ops;
    const times = Float64Array.from({ length: opEvents + schedule.ranks }, (_, event) => {
      if (event >= opEvents) return machine.finishOf(event - opEvents);
      return event % 2 === 0 ? this.timeline.starts[event >> 1] : this.endOf(event >> 1);
    });
    const order = Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b] || a - b);
    for (const event of order) {
      const time = machine.seconds(times[event]);
      if (event >= opEvents) this.listener.finished(event - opEvents, time);
      else if (event % 2 === 1) this.end(event >> 1, time);
      else if (schedule.kind(event >> 1) !== CALC) this.listener.posted(this.transferOf(event >> 1), time);
    }
    this.listener.close(machine.seconds(times[order[order.length - 1]]));
  }

  private landingOf(send: number): number {
    const { schedule, machine } = this.engine;
    return this.timeline.arrivals[send] + machine.receiveOverhead(schedule.amount(send));
  }

  private endOf(op: number): number {
    const { schedule, machine } = this.engine;
    const { starts, matches, partners } = this.timeline;
    const amount = schedule.amount(op);
    if (schedule.kind(op) === CALC) return starts[op] + amount * machine.ticksPerNanosecond;
    if (schedule.kind(op) === RECV) return Math.max(starts[op], matches[op], this.landingOf(partners[op]));
    return Math.max(starts[op] + machine.sendOverhead(amount), machine.isEager(amount) ? 0 : matches[op]);
  }

  private end(op: number, time: number): void {
    const { schedule, machine } = this.engine;
    const { platform, placement } = this.run;
    const rank = schedule.rank(op);
    const start = machine.seconds(this.timeline.starts[op]);
    if (schedule.kind(op) === CALC) {
      this.listener.computed(rank, (schedule.amount(op) * platform.host(placement[rank]).speed) / 1e9, start, time);
      this.waits.computed(rank, time);
      return;
    }
    const transfer = this.transferOf(op);
    if (transfer.kind === "receive") this.deliver(this.timeline.partners[op], transfer);
    transfer.state = "done";
    this.listener.completed(transfer, time);
    this.waits.ended(rank, transfer, start, time);
    this.forgetIfDone(op);
  }

  private deliver(op: number, receive: OpenTransfer): void {
    const { machine } = this.engine;
    const send = this.transferOf(op);
    receive.peer = send.rank;
    receive.tag = send.tag;
    receive.bytes = send.bytes;
    const [start, end] = [this.timeline.starts[op], this.landingOf(op)];
    this.listener.transferred(send, receive, machine.seconds(start), machine.seconds(end));
  }

  private forgetIfDone(op: number): void {
    const partner = this.timeline.partners[op];
    if (this.transfers.get(partner)?.state !== "done") return;
    this.transfers.delete(op);
    this.transfers.delete(partner);
  }

  private transferOf(op: number): OpenTransfer {
    const { schedule } = this.engine;
    const transfer = this.transfers.get(op) ?? {
      kind: schedule.kind(op) === SEND ? "send" : "receive",
      call: callOf(schedule, op),
      state: "pending" as OperationState,
      error: undefined,
      rank: schedule.rank(op),
      parent: undefined,
      peer: schedule.peer(op),
      tag: schedule.tag(op),
      bytes: schedule.amount(op),
      context: 0,
      data: dataOf(schedule, op),
    };
    this.transfers.set(op, transfer);
    return transfer;
  }
}
