import type { Port, SendMode, Steps, Task } from "../../mpi/device.ts";
import { MpiError } from "../../mpi/errors.ts";
import type { Transfer } from "../../mpi/operation.ts";
import type { Span } from "../../mpi/span.ts";
import type { Exchange } from "./exchange.ts";
import { CheckedOperation, type Origin } from "./operations.ts";
import { joined, type Stamp } from "./stamp.ts";

/** One rank's part in a collective. Its receives name their sources, so it runs without any choice. */
export class TaskRun extends CheckedOperation implements Origin, Port {
  readonly kind: "task" = "task";
  readonly task: Task;
  /** Whether its algorithm is over. It may still be held for the other ranks. */
  ranThrough: boolean = false;
  /** The parts of all ranks that have entered the same collective. */
  company: readonly TaskRun[] = [];
  private readonly exchange: Exchange;
  private steps: Steps | undefined = undefined;
  private awaited: readonly CheckedOperation[] = [];

  constructor(origin: Origin, exchange: Exchange, task: Task) {
    super(origin, exchange.nextSerial(origin));
    this.exchange = exchange;
    this.task = task;
  }

  get stamp(): Stamp {
    return this.completed;
  }

  get asParent(): TaskRun {
    return this;
  }

  send(data: Span, destination: number, tag: number, context: number, mode: SendMode): Transfer {
    return this.exchange.send(this, data, destination, tag, context, mode);
  }

  receive(data: Span, source: number, tag: number, context: number): Transfer {
    return this.exchange.receive(this, data, source, tag, context);
  }

  /** Runs the algorithm as far as its messages allow. It throws what a user's op or algorithm throws. */
  advance(): void {
    try {
      this.steps ??= this.task.steps(this);
      while (!this.ranThrough && this.awaited.every(({ state }) => state !== "pending")) this.step(this.steps);
    } catch (error) {
      if (!(error instanceof MpiError)) throw error;
      this.error = error;
      this.ranThrough = true;
    }
  }

  private step(steps: Steps): void {
    for (const { completed, error } of this.awaited) {
      this.completed = joined(this.completed, completed);
      if (error) throw error;
    }
    const { done, value } = steps.next();
    this.ranThrough = done === true;
    this.awaited = done ? [] : ([value].flat() as CheckedOperation[]);
  }
}
