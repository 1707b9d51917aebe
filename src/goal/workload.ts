import { ANY_SIZE } from "../mpi/operation.ts";
import type { Launcher, RankControl } from "../runtime/rank-control.ts";
import type { Workload } from "../runtime/simulate.ts";
import { laneOf } from "../runtime/simulator/lane.ts";
import { addWaiter, Receive, Send, type SimulatedOperation, type Strand } from "../runtime/simulator/operations.ts";
import type { Simulation } from "../runtime/simulator/simulation.ts";
import { payOverhead } from "../runtime/simulator/wait.ts";
import { callOf, dataOf, type OpCall, WaitReporter } from "./calls.ts";
import { checkCompleted } from "./diagnosis.ts";
import { Progress, type Releaser } from "./progress.ts";
import { CALC, type Schedule, SEND } from "./schedule.ts";

function afterWork({ lane }: Strand, action: () => void): void {
  if (lane?.busy) lane.after(action);
  else action();
}

/** Drives the ranks of a simulation by a schedule. Each cpu is a strand, which takes its ops as they are released. */
class ScheduleLauncher implements Launcher, Releaser {
  private readonly schedule: Schedule;
  private readonly simulation: Simulation;
  private readonly progress: Progress;
  private readonly waits: WaitReporter | undefined;
  private readonly strands: Map<number, Strand> = new Map();
  /** By rank: its first op, and how many of its ops are not done. */
  private readonly firstOps: Int32Array;
  private readonly unfinished: Int32Array;
  /** Released ops. Taking them in a loop keeps a long chain of dependencies off the stack. */
  private readonly released: number[] = [];
  private issuing: boolean = false;

  constructor(schedule: Schedule, simulation: Simulation) {
    this.schedule = schedule;
    this.simulation = simulation;
    this.progress = new Progress(schedule, this);
    this.waits = simulation.listener && new WaitReporter(simulation.listener, schedule.ranks);
    this.firstOps = new Int32Array(schedule.ranks);
    this.unfinished = new Int32Array(schedule.ranks);
    for (let op = schedule.ops - 1; op >= 0; op--) {
      this.firstOps[schedule.rank(op)] = op;
      this.unfinished[schedule.rank(op)]++;
    }
  }

  start(control: RankControl): void {
    const { rank } = control;
    if (this.unfinished[rank] === 0) control.moduleEnded();
    this.simulation.ranks[rank].afterWork(() => {
      this.progress.begin(rank, this.firstOps[rank]);
      this.issueReleased();
    });
  }

  end(): void {}

  describeError(error: unknown): string {
    return (error as Error).message;
  }

  release(op: number): void {
    this.released.push(op);
  }

  /** Throws an InputError if anything is left unmatched or unreleased. */
  check(): void {
    const { ranks, transport } = this.simulation;
    const unreceived = ranks.flatMap(({ rank }) =>
      Array.from(transport.unexpected(rank), ({ call }) => call as OpCall),
    );
    const sends = unreceived.map(({ op }) => op);
    checkCompleted(this.schedule, this.progress, sends);
  }

  private issueReleased(): void {
    this.progress.releaseFreed();
    if (this.issuing) return;
    this.issuing = true;
    for (const op of this.released) {
      if (this.schedule.kind(op) === CALC) this.calculate(op, this.strandOf(op));
      else this.transfer(op, this.strandOf(op));
    }
    this.released.length = 0;
    this.issuing = false;
  }

  private calculate(op: number, strand: Strand): void {
    const { platform, clock } = this.simulation;
    afterWork(strand, () => this.started(op));
    laneOf(strand).compute((this.schedule.amount(op) * platform.host(strand.owner.host).speed) / 1e9);
    afterWork(strand, () => {
      this.waits?.computed(strand.owner.rank, clock.now);
      this.finished(op);
    });
  }

  private transfer(op: number, strand: Strand): void {
    const operation = this.post(op, strand);
    afterWork(strand, () => {
      const start = this.simulation.clock.now;
      const notify = (): void => this.completed(op, operation, strand, start);
      this.started(op);
      if (operation.state === "pending") addWaiter(operation, { notify });
      else notify();
    });
  }

  private post(op: number, strand: Strand): SimulatedOperation {
    const { schedule } = this;
    const { transport } = this.simulation;
    const origin = { owner: strand.owner, lane: undefined, call: callOf(schedule, op), asParent: undefined };
    if (schedule.kind(op) === SEND) {
      const send = new Send(origin, dataOf(schedule, op), schedule.peer(op), schedule.tag(op), 0, "standard");
      transport.send(send, strand);
      return send;
    }
    const receive = new Receive(origin, ANY_SIZE, schedule.peer(op), schedule.tag(op), 0);
    transport.receive(receive, strand);
    return receive;
  }

  private completed(op: number, operation: SimulatedOperation, strand: Strand, start: number): void {
    const finish = (): void => {
      this.waits?.ended(strand.owner.rank, operation, start, this.simulation.clock.now);
      this.finished(op);
    };
    if (operation.error) strand.owner.fail(operation.error);
    else if (operation.overhead) {
      payOverhead(operation, strand);
      afterWork(strand, finish);
    } else finish();
  }

  private started(op: number): void {
    this.progress.start(op);
    this.issueReleased();
  }

  private finished(op: number): void {
    const rank = this.schedule.rank(op);
    this.progress.finish(op);
    this.issueReleased();
    if (--this.unfinished[rank] === 0) this.simulation.ranks[rank].moduleEnded();
  }

  private strandOf(op: number): Strand {
    const { schedule, strands } = this;
    const key = schedule.rank(op) * schedule.cpus + schedule.cpu(op);
    const strand = strands.get(key) ?? { owner: this.simulation.ranks[schedule.rank(op)], lane: undefined };
    strands.set(key, strand);
    return strand;
  }
}

/** A schedule on the fluid model. */
export class ScheduleWorkload implements Workload {
  readonly timeable: boolean = false;
  private readonly schedule: Schedule;
  private launcher: ScheduleLauncher | undefined = undefined;

  constructor(schedule: Schedule) {
    this.schedule = schedule;
  }

  describeSite(site: number): string {
    return this.schedule.describeLine(site);
  }

  createLauncher(simulation: Simulation): Promise<Launcher> {
    this.launcher = new ScheduleLauncher(this.schedule, simulation);
    return Promise.resolve(this.launcher);
  }

  /** Once the run is over: throws an InputError if anything is left unmatched or unreleased. */
  check(): void {
    this.launcher?.check();
  }
}
