import type { Step, Steps, Task } from "../mpi/device.ts";
import { MpiError } from "../mpi/errors.ts";
import type { Call, Operation, OperationState } from "../mpi/operation.ts";
import type { ObservedTask } from "../runtime/listener.ts";
import { NativePort } from "./port.ts";
import type { Recorder } from "./recorder.ts";

interface Owner extends NativePort {
  fail(error: unknown): void;
}

function operationsOf(step: Step): readonly Operation[] {
  return Array.isArray(step) ? step : [step as Operation];
}

/** A collective under way. It goes on whenever its rank polls, whatever the rank is waiting for. */
export class TaskRun extends NativePort implements ObservedTask {
  readonly rank: number;
  readonly call: Call;
  readonly recorder: Recorder | undefined;
  readonly task: Task;
  state: OperationState = "pending";
  error: MpiError | undefined = undefined;
  private readonly owner: Owner;
  private steps: Steps | undefined = undefined;
  private awaited: readonly Operation[] = [];
  /** How many of `awaited`, from its start, have ended. */
  private ended: number = 0;

  constructor(owner: Owner, task: Task) {
    super(owner.mailbox);
    this.owner = owner;
    this.rank = owner.rank;
    this.call = owner.call;
    this.recorder = owner.recorder;
    this.task = task;
  }

  get kind(): "task" {
    return "task";
  }
  get asParent(): ObservedTask {
    return this;
  }

  /** Runs until it must wait. True once it has ended. */
  advance(): boolean {
    try {
      if (!this.runUntilBlocked()) return false;
    } catch (error) {
      if (!(error instanceof MpiError)) {
        this.owner.fail(error);
        return false;
      }
      this.error = error;
    }
    this.state = "done";
    this.recorder?.completed(this);
    return true;
  }

  private runUntilBlocked(): boolean {
    this.steps ??= this.task.steps(this);
    for (;;) {
      const { awaited } = this;
      for (; this.ended < awaited.length; this.ended++) if (awaited[this.ended].state === "pending") return false;
      for (const { error } of awaited) if (error) throw error;
      this.recorder?.stepped(this, awaited);
      const step = this.steps.next();
      if (step.done) return true;
      this.awaited = operationsOf(step.value);
      this.ended = 0;
    }
  }
}
