import { LogGops, type LogGopsParameters } from "../models/loggops.ts";
import { StepQueue } from "../models/loggops-queue.ts";
import { checkCompleted } from "./diagnosis.ts";
import { NO_MATCH, WaitingOps } from "./matcher.ts";
import { Prefetcher } from "./prefetch.ts";
import { Progress, type Releaser } from "./progress.ts";
import { RECV, type Schedule, SEND } from "./schedule.ts";

/** Is told when things happen, in ticks. With several cpus, that is not in the order of time. */
export interface StepObserver {
  started(op: number, time: number): void;
  /** The message of `send` takes its destination's cpu. */
  absorbed(send: number, time: number): void;
  matched(send: number, recv: number, time: number): void;
}

/** Simulates a schedule under LogGOPS. The queue holds ops, and as `~send` the message of a send. */
export class Engine implements Releaser {
  readonly schedule: Schedule;
  readonly machine: LogGops;
  /** Each send, message, recv and calc is one, however often it was postponed. */
  events: number = 0;
  private readonly queue: StepQueue;
  private readonly progress: Progress;
  private readonly posted: WaitingOps;
  private readonly unexpected: WaitingOps;
  private readonly observer: StepObserver | undefined;

  constructor(schedule: Schedule, parameters: LogGopsParameters, observer?: StepObserver) {
    this.schedule = schedule;
    this.machine = new LogGops(parameters, schedule);
    this.queue = new StepQueue(schedule.ops);
    this.progress = new Progress(schedule, this);
    this.posted = new WaitingOps(schedule, "recvs");
    this.unexpected = new WaitingOps(schedule, "messages");
    this.observer = observer;
  }

  /** Throws an InputError if anything is left unmatched or unreleased. */
  run(): void {
    const { schedule, queue, progress } = this;
    for (let rank = 0, op = 0; rank < schedule.ranks; rank++) op = progress.begin(rank, op);
    const prefetcher = new Prefetcher(schedule, this.machine, this.posted);
    while (!queue.empty) {
      prefetcher.lookAhead(queue);
      this.step(queue.take());
    }
    checkCompleted(schedule, progress, this.unexpected.size > 0 ? this.unexpected : []);
  }

  release(op: number): void {
    const { schedule, machine } = this;
    const cpu = this.cpuOf(op, schedule.rank(op));
    const isSend = schedule.kind(op) === SEND;
    this.queue.add(op, isSend ? machine.bothFreeAt(cpu, this.txOf(op, schedule.rank(op))) : machine.freeAt(cpu));
  }

  private step(entry: number): void {
    if (entry < 0) this.absorb(~entry);
    else if (this.schedule.kind(entry) === SEND) this.send(entry);
    else if (this.schedule.kind(entry) === RECV) this.receive(entry);
    else this.calculate(entry);
  }

  private calculate(op: number): void {
    const { schedule, machine, queue, progress } = this;
    const cpu = this.cpuOf(op, schedule.rank(op));
    if (queue.postponesFor(machine, cpu, cpu)) return;
    machine.compute(cpu, queue.time, schedule.amount(op) * machine.ticksPerNanosecond);
    this.start(op);
    progress.finish(op);
    progress.releaseFreed();
  }

  private send(op: number): void {
    const { schedule, machine, queue, progress } = this;
    const rank = schedule.rank(op);
    const cpu = this.cpuOf(op, rank);
    const tx = this.txOf(op, rank);
    if (queue.postponesFor(machine, cpu, tx)) return;
    const bytes = schedule.amount(op);
    queue.add(~op, machine.send(cpu, tx, queue.time, bytes));
    this.start(op);
    if (machine.isEager(bytes)) progress.finish(op);
    progress.releaseFreed();
  }

  private absorb(send: number): void {
    const { schedule, machine, queue } = this;
    const rank = schedule.peer(send);
    const cpu = this.cpuOf(send, rank);
    const rx = machine.rx(rank, schedule.nic(send));
    if (queue.postponesFor(machine, cpu, rx)) return;
    machine.absorb(cpu, rx, queue.time, schedule.amount(send));
    this.events++;
    this.observer?.absorbed(send, queue.time);
    const recv = this.posted.take(rank, schedule.rank(send), schedule.tag(send));
    if (recv === NO_MATCH) this.unexpected.add(rank, send);
    else this.match(send, recv, send);
  }

  private receive(op: number): void {
    const { schedule } = this;
    const rank = schedule.rank(op);
    this.start(op);
    const send = this.unexpected.take(rank, schedule.peer(op), schedule.tag(op));
    if (send === NO_MATCH) {
      this.posted.add(rank, op);
      this.progress.releaseFreed();
    } else this.match(send, op, op);
  }

  /** `latest` is the op whose step makes the match. Its size, cpu and nic decide about the sender. */
  private match(send: number, recv: number, latest: number): void {
    const { schedule, machine, queue, progress } = this;
    this.observer?.matched(send, recv, queue.time);
    progress.finish(recv);
    if (!machine.isEager(schedule.amount(latest))) {
      const sender = schedule.rank(send);
      machine.holdUntil(this.cpuOf(latest, sender), this.txOf(latest, sender), queue.time);
      progress.finish(send);
    }
    progress.releaseFreed();
  }

  private start(op: number): void {
    this.events++;
    this.observer?.started(op, this.queue.time);
    this.progress.start(op);
  }

  private cpuOf(op: number, rank: number): number {
    return this.machine.cpu(rank, this.schedule.cpu(op));
  }

  private txOf(op: number, rank: number): number {
    return this.machine.tx(rank, this.schedule.nic(op));
  }
}
