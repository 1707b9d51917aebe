import type { Port, SendMode, Steps, Task } from "../../mpi/device.ts";
import { MpiError } from "../../mpi/errors.ts";
import type { Call, OperationState, Transfer } from "../../mpi/operation.ts";
import type { Span } from "../../mpi/span.ts";
import type { ObservedTask } from "../listener.ts";
import { isBusy, type Lane } from "./lane.ts";
import {
  complete,
  type Origin,
  Receive,
  Send,
  type SimulatedOperation,
  type Strand,
  type Waiter,
} from "./operations.ts";
import type { Rank } from "./rank.ts";
import { Follower, NOTHING, operationsOf } from "./wait.ts";

/** A collective under way. The kernel's events step it, so it costs no rank switch and goes on while its rank computes. */
export class TaskRun extends Follower implements SimulatedOperation, ObservedTask, Origin, Port {
  readonly owner: Rank;
  readonly call: Call;
  readonly task: Task;
  state: OperationState = "pending";
  error?: MpiError;
  waiter: Waiter | undefined = undefined;
  lane?: Lane;
  private steps: Steps | undefined = undefined;

  constructor(owner: Rank, task: Task) {
    super();
    this.owner = owner;
    this.call = owner.call;
    this.task = task;
  }

  get kind(): "task" {
    return "task";
  }
  get rank(): number {
    return this.owner.rank;
  }
  get asParent(): ObservedTask {
    return this;
  }

  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer {
    const send = new Send(this, data, destination, tag, context, mode);
    this.owner.simulation.transport.send(send, this);
    return send;
  }

  receive(data: Span, source: number, tag: number, context: number): Transfer {
    const receive = new Receive(this, data, source, tag, context);
    this.owner.simulation.transport.receive(receive, this);
    return receive;
  }

  begin(): void {
    const { listener, clock } = this.owner.simulation;
    listener?.posted(this, clock.now);
    this.proceed();
  }

  protected get strand(): Strand {
    return this;
  }

  protected proceed(): void {
    try {
      if (!this.runUntilBlocked()) return;
    } catch (error) {
      if (!(error instanceof MpiError)) {
        this.owner.fail(error);
        return;
      }
      this.error = error;
    }
    this.steps = undefined;
    this.awaited = NOTHING;
    complete(this);
  }

  /** True when the task has ended. */
  private runUntilBlocked(): boolean {
    this.steps ??= this.task.steps(this);
    do {
      if (isBusy(this.lane)) return this.proceedAfter(this.lane);
      this.throwIfFailed();
      this.owner.simulation.listener?.stepped(this, operationsOf(this.awaited));
      const step = this.steps.next();
      if (step.done) return true;
      this.awaited = step.value;
    } while (this.follow());
    return false;
  }

  private proceedAfter(lane: Lane): false {
    lane.after(() => this.proceed());
    return false;
  }

  private throwIfFailed(): void {
    const { awaited } = this;
    if (Array.isArray(awaited)) {
      for (let i = 0; i < awaited.length; i++) if (awaited[i].error !== undefined) throw awaited[i].error;
    } else if ((awaited as SimulatedOperation).error !== undefined) {
      throw (awaited as SimulatedOperation).error;
    }
  }
}
