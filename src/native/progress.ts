import { performance } from "node:perf_hooks";
import type { Operation } from "../mpi/operation.ts";
import type { Mpi } from "./library/mpi.ts";
import type { Mailbox } from "./mailbox.ts";
import type { Recorder } from "./recorder.ts";
import type { TaskRun } from "./task-run.ts";
import type { Wait } from "./waits.ts";

/** How long Node's timers and I/O may be kept waiting. */
const ROUND_MILLISECONDS = 1;
const BETWEEN_NAPS_MILLISECONDS = 0.02;
/** After this long a silence, the peer may be waiting for this very core. */
const YIELD_AFTER_MILLISECONDS = 1;
/** Reading the clock takes about as long as a poll. */
const POLLS_A_READING = 16;
/** Some microseconds' worth: about a round trip on a fast network. */
const POLLS_IN_PLACE = 64;
/** How often messages are moved while the program waits for something other than MPI. */
const BACKGROUND_MILLISECONDS = 10;

interface Blocked {
  readonly wait: Wait<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Removes the items for which `leaves` is true, and keeps the order of the rest. */
function removeWhere<T>(items: T[], leaves: (item: T) => boolean): void {
  let kept = 0;
  for (let i = 0; i < items.length; i++) if (!leaves(items[i])) items[kept++] = items[i];
  while (items.length > kept) items.pop();
}

/**
 * Polls the library while calls are blocked. It spins, as MPI itself does, but at length only once all of the program's
 * strands have stopped, and it gives Node's event loop a round every millisecond.
 */
export class Progress {
  recorder: Recorder | undefined = undefined;
  /** How many probes are open. For them, every message that has come must be looked at. */
  probing: number = 0;
  private readonly mpi: Mpi;
  private readonly mailbox: Mailbox;
  private readonly crowded: boolean;
  private readonly blocked: Blocked[] = [];
  private readonly tasks: TaskRun[] = [];
  private readonly settled: Promise<void> = Promise.resolve();
  private readonly background: NodeJS.Timeout;
  private scheduled: boolean = false;
  /** Whether a blocked call may be over. */
  private changed: boolean = false;
  /** When the event loop gets its next round. */
  private roundDue: number = 0;
  private lastChange: number = 0;
  /** Whether the program has ever made a call while another was blocked. */
  private overlapsCalls: boolean = false;

  /** `crowded` says that this machine has more ranks than cores. */
  constructor(mpi: Mpi, mailbox: Mailbox, crowded: boolean) {
    this.crowded = crowded;
    this.mpi = mpi;
    this.mailbox = mailbox;
    this.background = setInterval(() => this.tend(), BACKGROUND_MILLISECONDS).unref();
  }

  start(task: TaskRun): void {
    if (!task.advance()) this.tasks.push(task);
  }

  /** An operation has ended outside a poll. */
  notice(): void {
    this.changed = true;
  }

  /** For a call that need not block: collectives go on during any wait. */
  nudge(): void {
    if (this.tasks.length > 0) this.poll();
  }

  callBegins(): void {
    if (this.blocked.length > 0) this.overlapsCalls = true;
  }

  /** Polls briefly within the call, since a quick answer takes less time than suspending and resuming the program. */
  linger(operation: Operation): void {
    if (this.overlapsCalls || this.crowded || performance.now() > this.roundDue) return;
    for (let i = 0; i < POLLS_IN_PLACE && operation.state === "pending"; i++) this.poll();
  }

  block<T>(wait: Wait<T>): Promise<T> {
    this.changed = true;
    this.schedule();
    return new Promise((resolve, reject) => this.blocked.push({ wait, resolve, reject }));
  }

  /** The program has exited: its blocked calls never return. */
  abandonCalls(): void {
    this.blocked.length = 0;
  }

  stop(): void {
    this.abandonCalls();
    clearInterval(this.background);
  }

  /** A tick that a microtask asks for comes once all microtasks have run. */
  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    this.settled.then(this.afterMicrotasks);
  }

  private readonly afterMicrotasks = (): void => process.nextTick(this.spin);

  private readonly spinFor = (milliseconds: number): void => {
    this.roundDue = performance.now() + milliseconds;
    this.spin();
  };

  private readonly spin = (): void => {
    const { blocked } = this;
    this.recorder?.stall();
    for (const waiting = blocked.length; waiting > 0 && blocked.length === waiting; ) {
      const now = performance.now();
      if (this.changed) this.lastChange = now;
      if (now > this.roundDue) {
        this.giveWay(now);
        return;
      }
      if (this.pollAWhile()) this.lastChange = now;
      else if (this.crowded || now - this.lastChange > YIELD_AFTER_MILLISECONDS) this.mpi.yieldProcessor();
      removeWhere(blocked, this.returns);
      this.changed = false;
    }
    this.scheduled = false;
    if (blocked.length > 0) this.schedule();
    this.recorder?.resume();
  };

  private readonly returns = ({ wait, resolve, reject }: Blocked): boolean => {
    if (!(this.changed || wait.endsByItself) || !wait.isOver()) return false;
    try {
      resolve(wait.conclude());
    } catch (error) {
      reject(error);
    }
    return true;
  };

  /** Until something happens; or once, when a call may be over already or other ranks need the core. */
  private pollAWhile(): boolean {
    const polls = this.changed || this.crowded ? 1 : POLLS_A_READING;
    for (let i = 0; i < polls; i++) if (this.poll()) return true;
    return false;
  }

  private poll(): boolean {
    if (!this.mailbox.poll(this.probing > 0)) return false;
    this.changed = true;
    if (this.tasks.length > 0) removeWhere(this.tasks, (task) => task.advance());
    return true;
  }

  private giveWay(now: number): void {
    const { mailbox } = this;
    mailbox.bufferSmallArrivals();
    const silence = now - this.lastChange;
    const calm = !mailbox.transferring && this.blocked.every(({ wait }) => wait.allowsNap(silence));
    if (calm) setTimeout(this.spinFor, ROUND_MILLISECONDS, BETWEEN_NAPS_MILLISECONDS);
    else setImmediate(this.spinFor, ROUND_MILLISECONDS);
  }

  private tend(): void {
    if (this.scheduled) return;
    this.poll();
    this.mailbox.bufferSmallArrivals();
  }
}
