import { INSPECT } from "../../mpi/constants.ts";
import type { Step } from "../../mpi/device.ts";
import type { Call, Operation } from "../../mpi/operation.ts";
import { laneOf } from "./lane.ts";
import { addWaiter, type SimulatedOperation, type Strand, type Waiter } from "./operations.ts";
import type { Rank } from "./rank.ts";

/** A reason for a rank to run. */
export interface Turn {
  readonly owner: Rank;
  nextTurn: Turn | undefined;
  take(): void;
}

export const NOTHING: readonly Operation[] = [];

/** Charges a strand what a finished operation costs whoever waits for it. */
export function payOverhead(operation: SimulatedOperation, strand: Strand): void {
  if (operation.overhead === undefined) return;
  laneOf(strand).delay(operation.overhead);
  operation.overhead = undefined;
}

/** Waits for all the operations of a step, paying each one's overhead as it finishes. */
export abstract class Follower implements Waiter {
  awaited: Step = NOTHING;
  private missing: number = 0;

  protected abstract get strand(): Strand;
  protected abstract proceed(): void;

  notify(operation: SimulatedOperation): void {
    payOverhead(operation, this.strand);
    if (--this.missing === 0) this.proceed();
  }

  /** True if all have finished already; otherwise `proceed` is called when they have. */
  protected follow(): boolean {
    const { awaited } = this;
    if (Array.isArray(awaited)) for (let i = 0; i < awaited.length; i++) this.watch(awaited[i]);
    else this.watch(awaited as SimulatedOperation);
    return this.missing === 0;
  }

  private watch(operation: SimulatedOperation): void {
    if (operation.state !== "pending") {
      payOverhead(operation, this.strand);
      return;
    }
    this.missing++;
    addWaiter(operation, this);
  }
}

export function operationsOf(step: Step): readonly SimulatedOperation[] {
  return (Array.isArray(step) ? step : [step]) as readonly SimulatedOperation[];
}

/** A call that has blocked. This one waits for all that it awaits; subclasses wait for other things. */
export class Wait extends Follower implements Turn {
  readonly owner: Rank;
  readonly call: Call;
  /** Gives the call's result, or throws its error. */
  conclude: (awaited: never) => unknown;
  /** Who gets the result: a promise, or a straight-line program once it awaits this. */
  consumer: ((result: unknown) => void) | "program" | "settled" | undefined = undefined;
  woken: boolean = false;
  nextTurn: Turn | undefined = undefined;
  // Among the rank's open waits.
  earlier?: Wait;
  later?: Wait;

  constructor(owner: Rank, awaited: Step, conclude: (awaited: never) => unknown) {
    super();
    this.owner = owner;
    this.call = owner.call;
    this.awaited = awaited;
    this.conclude = conclude;
  }

  /** The operations that the call reports when it returns. */
  get reported(): readonly Operation[] {
    return operationsOf(this.awaited);
  }

  /** The rank's earlier work has been played out. */
  begin(): void {
    if (this.follow()) this.proceed();
  }

  /** Ends the call with an error, unless it has ended already. */
  interrupt(error: Error): void {
    if (this.woken) return;
    this.conclude = (): never => {
      throw error;
    };
    this.proceed();
  }

  take(): void {
    const { resumer } = this.owner.simulation.scheduler;
    this.owner.closeWait(this);
    let result: unknown;
    try {
      result = this.result;
    } catch (error) {
      resumer.fail(this, error);
      return;
    }
    resumer.succeed(this, result);
  }

  /** Keeps the outcome for a program that awaits this later, or again: it is then `resultOf(kept)`. */
  settle<T>(kept: T, resultOf: (kept: T) => unknown): void {
    this.consumer = "settled";
    this.awaited = kept as Step;
    this.conclude = resultOf;
  }

  get result(): unknown {
    return this.conclude(this.awaited as never);
  }

  /** A straight-line program may print what it takes for a promise. */
  [INSPECT](): string {
    return "Promise { <pending> }";
  }

  protected get strand(): Strand {
    return this.owner;
  }

  protected proceed(): void {
    if (this.woken) return;
    this.woken = true;
    this.owner.simulation.scheduler.enqueue(this);
  }
}
