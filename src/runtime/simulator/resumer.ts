import type { Wait } from "./wait.ts";

/** How a blocking call's result gets back to the program. */
export interface Resumer {
  /** What a call gives the program to await while it is blocked. */
  pending<T>(wait: Wait): Promise<T>;
  /** The same, for a call that has its result at once. */
  ready<T>(result: T): Promise<T>;
  succeed(wait: Wait, result: unknown): void;
  fail(wait: Wait, error: unknown): void;
  /** Whether the turn that has just begun goes on in microtasks. */
  takeMicrotasksOwed(): boolean;
}

export function promiseFor<T>(wait: Wait): Promise<T> {
  return new Promise<T>((resolve) => {
    wait.consumer = resolve as (result: unknown) => void;
  });
}

/** By promises, as any program can take it. */
export const BY_PROMISES: Resumer = {
  pending: promiseFor,
  ready: <T>(result: T): Promise<T> => Promise.resolve(result),
  succeed: (wait: Wait, result: unknown): void => (wait.consumer as (result: unknown) => void)(result),
  fail(wait: Wait, error: unknown): void {
    wait.owner.threw();
    BY_PROMISES.succeed(wait, Promise.reject(error));
  },
  takeMicrotasksOwed: (): boolean => true,
};
