import { type Action, Lane, perform } from "./lane.ts";
import { type Agenda, Precedence, type Stepper } from "./loggops-agenda.ts";
import type { Rank } from "./rank.ts";

/** Something that a strand does, as one op of a schedule. */
export interface LaneOp {
  readonly precedence: number;
  /** Starts it and calls the lane's `started`, unless it must wait for a clock. */
  step(lane: LogGopsLane): void;
  /** Called when the strand goes on after it. */
  pass?(): void;
}

interface Link {
  readonly work: LaneOp | (() => void);
  next: Link | undefined;
}

/** Time on a rank's cpu: the program's flops, or with none, seconds spent in the library. */
class Calc implements LaneOp {
  readonly precedence: number = Precedence.calc;
  readonly flops: number;
  seconds: number;
  private readonly owner: Rank;
  private readonly agenda: Agenda;
  private start: number = 0;

  constructor(owner: Rank, agenda: Agenda, flops: number, seconds: number) {
    this.owner = owner;
    this.agenda = agenda;
    this.flops = flops;
    this.seconds = seconds;
  }

  step(lane: LogGopsLane): void {
    const { agenda, flops } = this;
    const { machine } = agenda;
    const { rank, simulation } = this.owner;
    const cpu = machine.cpu(rank, 0);
    if (agenda.postponesFor(cpu, cpu)) return;
    // Whole nanoseconds, as in GOAL. Polls must take some time, or a rank that polls would hold the clock still.
    const nanoseconds = Math.max(Math.round(this.seconds * 1e9), flops > 0 ? 0 : 1);
    machine.compute(cpu, agenda.now, nanoseconds * machine.ticksPerNanosecond);
    this.start = simulation.clock.now;
    if (flops > 0) simulation.ledger.beginComputing(rank);
    else simulation.ledger.beginCommunicating(rank);
    lane.started();
  }

  pass(): void {
    const { rank, simulation } = this.owner;
    if (this.flops > 0) {
      simulation.ledger.endComputing(rank, this.start);
      simulation.listener?.computed(rank, this.flops, this.start, simulation.clock.now);
    } else simulation.ledger.endCommunicating(rank);
  }
}

/** A strand's work as a chain of a schedule, in which each op is released when the one before it starts. */
export class LogGopsLane extends Lane implements Stepper {
  private readonly runner: Rank;
  private readonly agenda: Agenda;
  private head: Link | undefined = undefined;
  private tail: Link | undefined = undefined;
  /** The op that started last, until the strand goes on. */
  private running: LaneOp | undefined = undefined;

  constructor(owner: Rank, agenda: Agenda) {
    super(owner);
    this.runner = owner;
    this.agenda = agenda;
  }

  override get computing(): boolean {
    return this.running instanceof Calc && this.running.flops > 0;
  }

  override compute(flops: number): void {
    if (flops <= 0) return;
    const { host, simulation } = this.runner;
    const start = this.freeFrom();
    const seconds = simulation.processors.earliestEnd(host, flops, start) - start;
    this.post(new Calc(this.runner, this.agenda, flops, seconds), seconds);
  }

  /** Delays in a row merge, so that a loop that reads the clock needs no memory. */
  override delay(seconds: number): void {
    if (seconds <= 0) return;
    const last = this.tail?.work;
    if (last instanceof Calc && last.flops === 0) {
      last.seconds += seconds;
      this.endsAt += seconds;
    } else this.post(new Calc(this.runner, this.agenda, 0, seconds), seconds);
  }

  override after(action: Action): void {
    this.append(() => perform(action));
  }

  /** `seconds` is what the op costs the cpu. */
  post(op: LaneOp, seconds: number): void {
    this.endsAt = this.freeFrom() + seconds;
    this.append(op);
    if (!this.busy) this.agenda.resume(this, op.precedence);
    this.busy = true;
  }

  step(): void {
    const { running } = this;
    this.running = undefined;
    running?.pass?.();
    const first = this.head;
    for (let link = first; link; link = this.head) {
      const { work } = link;
      if (typeof work !== "function") {
        // An action may have begun a collective, whose first op is released together with this one.
        if (link === first) work.step(this);
        else this.agenda.resume(this, work.precedence);
        return;
      }
      // The last action finds the lane free, and may give it new work.
      const isLast = this.shift() === undefined;
      this.busy = !isLast;
      work();
      if (isLast) return;
    }
    this.busy = false;
  }

  /** The first op has started, which releases the next. */
  started(): void {
    this.running = this.head?.work as LaneOp;
    this.shift();
    this.agenda.release(this, this.runner.rank);
  }

  /** When the work so far ends, in seconds, if no message takes the cpu meanwhile. */
  private freeFrom(): number {
    const { machine } = this.agenda;
    const { rank, simulation } = this.runner;
    const cpuFree = machine.seconds(machine.freeAt(machine.cpu(rank, 0)));
    return Math.max(simulation.clock.now, cpuFree, this.busy ? this.endsAt : 0);
  }

  private append(work: Link["work"]): void {
    const link: Link = { work, next: undefined };
    if (this.tail) this.tail.next = link;
    else this.head = link;
    this.tail = link;
  }

  /** Gives the new first link. */
  private shift(): Link | undefined {
    this.head = this.head?.next;
    if (!this.head) this.tail = undefined;
    return this.head;
  }
}
