import type { RankScope } from "./rank-scope.ts";
import type { Timeout, Timers } from "./timers.ts";

interface WaitOptions {
  readonly signal?: AbortSignal;
  readonly ref?: boolean;
}

export interface TimerPromises {
  setTimeout<T>(delay?: number, value?: T, options?: WaitOptions): Promise<T | undefined>;
  setImmediate<T>(value?: T, options?: WaitOptions): Promise<T | undefined>;
  setInterval<T>(delay?: number, value?: T, options?: WaitOptions): AsyncGenerator<T | undefined>;
  readonly scheduler: { wait(delay: number, options?: WaitOptions): Promise<unknown>; yield(): Promise<unknown> };
}

function abortError({ reason }: AbortSignal): Error {
  return Object.assign(new Error("The operation was aborted", { cause: reason }), {
    name: "AbortError",
    code: "ABORT_ERR",
  });
}

function wait<T>(start: (done: () => void) => Timeout, value: T, { signal, ref = true }: WaitOptions = {}): Promise<T> {
  if (signal?.aborted) return Promise.reject(abortError(signal));
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      timer.close();
      reject(abortError(signal as AbortSignal));
    };
    const timer = start(() => {
      signal?.removeEventListener("abort", abort);
      resolve(value);
    });
    if (!ref) timer.unref();
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** The module node:timers/promises, on a rank's timers. */
export function createTimerPromises(timers: Timers): TimerPromises {
  const promises: TimerPromises = {
    setTimeout: (delay, value, options) => wait((done) => timers.setTimeout(done, delay), value, options),
    setImmediate: (value, options) => wait(timers.setImmediate, value, options),
    async *setInterval<T>(delay?: number, value?: T, options?: WaitOptions): AsyncGenerator<T | undefined> {
      for (;;) yield await promises.setTimeout(delay, value, options);
    },
    scheduler: {
      wait: (delay, options) => promises.setTimeout(delay, undefined, options),
      yield: () => promises.setImmediate(),
    },
  };
  return promises;
}

/** `AbortSignal`, with its `timeout` on the rank's clock. */
export function createAbortSignal({ timers }: RankScope): unknown {
  const timeout = (delay: number): AbortSignal => {
    const controller = new AbortController();
    const expire = (): void =>
      controller.abort(new DOMException("The operation was aborted due to timeout", "TimeoutError"));
    timers.setTimeout(expire, delay).unref();
    return controller.signal;
  };
  return new Proxy(AbortSignal, {
    get: (target, name): unknown => (name === "timeout" ? timeout : Reflect.get(target, name)),
  });
}
