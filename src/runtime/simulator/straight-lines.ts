import type { StraightLine } from "../rank-control.ts";
import type { Rank } from "./rank.ts";
import { BY_PROMISES, promiseFor, type Resumer } from "./resumer.ts";
import { ProbeWait } from "./special-waits.ts";
import { Wait } from "./wait.ts";

const itself = (result: unknown): unknown => result;
const rejection = (error: unknown): Promise<never> => Promise.reject(error);

/** Resumes programs that the transformer has made generators. They yield a Wait, or a result, in place of a promise. */
export class StraightLines implements Resumer {
  /** By rank. */
  private readonly programs: (StraightLine | undefined)[];
  private microtasksOwed: boolean = false;

  constructor(ranks: number) {
    this.programs = new Array(ranks).fill(undefined);
  }

  start(rank: Rank, program: StraightLine): void {
    this.programs[rank.rank] = program;
    this.follow(rank, program, program.next());
  }

  pending<T>(wait: Wait): Promise<T> {
    // The MPI layer chains a step of its own onto a probe's promise.
    return wait instanceof ProbeWait ? promiseFor(wait) : (wait as unknown as Promise<T>);
  }

  ready<T>(result: T): Promise<T> {
    return result as Promise<T>;
  }

  succeed(wait: Wait, result: unknown): void {
    const { consumer, owner } = wait;
    if (typeof consumer === "function") {
      this.microtasksOwed = true;
      BY_PROMISES.succeed(wait, result);
      return;
    }
    wait.settle(result, itself);
    if (consumer === "program") this.resume(owner, result);
  }

  fail(wait: Wait, error: unknown): void {
    const { consumer, owner } = wait;
    if (typeof consumer === "function") {
      this.microtasksOwed = true;
      BY_PROMISES.fail(wait, error);
      return;
    }
    wait.settle(error, rejection);
    if (consumer === "program") this.resumeWithError(owner, error);
    // As in Node, a rejection that nothing awaits yet is fatal.
    else owner.fail(error);
  }

  takeMicrotasksOwed(): boolean {
    const owed = this.microtasksOwed;
    this.microtasksOwed = false;
    return owed;
  }

  private resume(rank: Rank, result: unknown): void {
    const program = this.programs[rank.rank] as StraightLine;
    rank.simulation.scheduler.resumeTiming();
    this.follow(rank, program, program.next(result));
  }

  private resumeWithError(rank: Rank, error: unknown): void {
    const program = this.programs[rank.rank] as StraightLine;
    rank.simulation.scheduler.resumeTiming();
    this.follow(rank, program, program.throw(error));
  }

  /** Runs the program on until it awaits something that is not there yet. */
  private follow(rank: Rank, program: StraightLine, first: IteratorResult<unknown, void>): void {
    for (let step = first; !step.done; ) {
      let awaited = step.value;
      if (awaited instanceof Wait) {
        if (awaited.consumer === undefined) {
          awaited.consumer = "program";
          return;
        }
        awaited = awaited.result;
      }
      if (awaited instanceof Promise) {
        this.followPromise(rank, awaited);
        return;
      }
      step = program.next(awaited);
    }
    this.programs[rank.rank] = undefined;
  }

  private followPromise(rank: Rank, promise: Promise<unknown>): void {
    this.microtasksOwed = true;
    promise.then(
      (result) => this.resume(rank, result),
      (error) => this.resumeWithError(rank, error),
    );
  }
}
