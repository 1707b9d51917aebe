import { promisify } from "node:util";
import type { RankTimer } from "../rank-control.ts";
import type { RankScope } from "./rank-scope.ts";
import { createTimerPromises, type TimerPromises } from "./timer-promises.ts";

type Callback = (...args: unknown[]) => void;

const LONGEST_DELAY_MILLISECONDS: number = 2 ** 31 - 1;

/** As in Node, a delay out of range is one millisecond. */
function delayInSeconds(delay: unknown): number {
  const milliseconds = Number(delay);
  return (milliseconds >= 1 && milliseconds <= LONGEST_DELAY_MILLISECONDS ? milliseconds : 1) / 1e3;
}

export function checkCallback(callback: unknown): void {
  if (typeof callback === "function") return;
  const message = `The "callback" argument must be of type function. Received ${typeof callback}`;
  throw Object.assign(new TypeError(message), { code: "ERR_INVALID_ARG_TYPE" });
}

/** Node's Timeout, on a rank's clock. */
export class Timeout {
  readonly #scope: RankScope;
  readonly #seconds: number;
  readonly #repeats: boolean;
  readonly #callback: () => void;
  #pending: RankTimer | undefined;
  #keepsAlive: boolean = true;
  #isClosed: boolean = false;

  constructor(scope: RankScope, seconds: number, repeats: boolean, callback: Callback, args: unknown[]) {
    checkCallback(callback);
    this.#scope = scope;
    this.#seconds = seconds;
    this.#repeats = repeats;
    this.#callback = (): void => callback.apply(this, args);
    this.refresh();
  }

  refresh(): this {
    this.#pending?.cancel();
    if (this.#isClosed || this.#scope.isStopped) return this;
    this.#pending = this.#scope.control.setTimer(this.#seconds, () => {
      this.#pending = undefined;
      if (this.#repeats) this.refresh();
      this.#scope.callBack(this.#callback);
    });
    return this.#keepsAlive ? this : this.unref();
  }

  close(): this {
    this.#isClosed = true;
    this.#pending?.cancel();
    this.#pending = undefined;
    return this;
  }

  ref(): this {
    return this.#keepAlive(true);
  }

  unref(): this {
    return this.#keepAlive(false);
  }

  hasRef(): boolean {
    return this.#keepsAlive;
  }

  [Symbol.toPrimitive](): number {
    return this.#scope.timers.numberOf(this);
  }

  #keepAlive(keepsAlive: boolean): this {
    this.#keepsAlive = keepsAlive;
    if (this.#pending) this.#pending.keepAlive = keepsAlive;
    return this;
  }
}

/** A rank's timer functions. They are fields, because programs call them with no receiver. */
export class Timers {
  readonly setTimeout: (callback: Callback, delay?: unknown, ...args: unknown[]) => Timeout;
  readonly setInterval: (callback: Callback, delay?: unknown, ...args: unknown[]) => Timeout;
  readonly setImmediate: (callback: Callback, ...args: unknown[]) => Timeout;
  readonly clear: (timer: unknown) => void;
  readonly promises: TimerPromises;
  /** Only the timers that the program has turned into numbers. */
  private readonly numbered: Timeout[] = [];

  constructor(scope: RankScope) {
    this.setTimeout = (callback, delay, ...args): Timeout =>
      new Timeout(scope, delayInSeconds(delay), false, callback, args);
    this.setInterval = (callback, delay, ...args): Timeout =>
      new Timeout(scope, delayInSeconds(delay), true, callback, args);
    this.setImmediate = (callback, ...args): Timeout => new Timeout(scope, 0, false, callback, args);
    this.clear = (timer: unknown): void => {
      (timer instanceof Timeout ? timer : this.numbered[Number(timer) - 1])?.close();
    };
    this.promises = createTimerPromises(this);
    Object.defineProperty(this.setTimeout, promisify.custom, { value: this.promises.setTimeout });
    Object.defineProperty(this.setImmediate, promisify.custom, { value: this.promises.setImmediate });
  }

  numberOf(timer: Timeout): number {
    return this.numbered.lastIndexOf(timer) + 1 || this.numbered.push(timer);
  }
}
