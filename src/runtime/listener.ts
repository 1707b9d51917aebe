import type { Settings } from "../config/table.ts";
import type { Task } from "../mpi/device.ts";
import type { Call, Operation, Transfer } from "../mpi/operation.ts";
import type { Platform } from "../platform/platform.ts";
import type { Notify } from "../support/errors.ts";

/** What a listener may want to know before the run. */
export interface RunOutline {
  /** The program and its arguments, or the file that stands in for them. */
  readonly title: string;
  readonly platform: Platform;
  /** Each rank's host. */
  readonly placement: Int32Array;
  readonly settings: Settings;
  readonly notify: Notify;
  describeSite(site: number): string;
}

export interface ObservedTask extends Operation {
  readonly kind: "task";
  readonly rank: number;
  readonly task: Task;
}

export interface ObservedTransfer extends Transfer {
  /** The rank that posted it. */
  readonly rank: number;
  /** The collective that it is a step of; undefined when the program posted it. */
  readonly parent: ObservedTask | undefined;
}

export type ObservedOperation = ObservedTransfer | ObservedTask;

/**
 * How traces, statistics and reports watch a run; they override what they need. Times are simulated seconds.
 * Events come in the order of the time at which they end, and one rank's own in its program's order.
 * A listener must not change what it is shown. A run without one builds no event.
 */
export class Listener {
  /** A burst of the program's own code, a `compute` call, or a sampled block. */
  computed(_rank: number, _flops: number, _start: number, _end: number): void {}
  /** A `compute` call returns; the rank's last `computed` was its work. */
  computeReturned(_rank: number, _call: Call): void {}
  /** An operation takes effect, after any work and overhead before it. A receive still shows its wildcards. */
  posted(_operation: ObservedOperation, _time: number): void {}
  /** An operation is no longer pending. */
  completed(_operation: ObservedOperation, _time: number): void {}
  /** A message has been received. It was on the network from `start` to `end`. */
  transferred(_send: ObservedTransfer, _receive: ObservedTransfer, _start: number, _end: number): void {}
  /**
   * A call that can block returns, having reported these operations: none for a sleep, a probe or a failed test.
   * Unless it is a `compute`, which `computed` covers, each such call gives one event.
   */
  waited(_rank: number, _call: Call, _operations: readonly Operation[], _start: number, _end: number): void {}
  /** A collective goes on, having waited for these operations. */
  stepped(_task: ObservedTask, _operations: readonly Operation[]): void {}
  /** A timer of the program fires. */
  timerFired(_rank: number, _time: number): void {}
  /** Whether `linkLoaded` is wanted; it makes crowded links slow to simulate. */
  get watchesLinks(): boolean {
    return false;
  }
  /** From `time` on, the link carries `change` more bytes a second, as it accounts them. */
  linkLoaded(_link: number, _change: number, _time: number): void {}
  finished(_rank: number, _time: number): void {}
  /** The job is over, whether or not it succeeded. */
  close(_time: number): void {}
}

class Broadcast extends Listener {
  private readonly all: readonly Listener[];

  constructor(all: readonly Listener[]) {
    super();
    this.all = all;
  }

  override computed(rank: number, flops: number, start: number, end: number): void {
    for (const listener of this.all) listener.computed(rank, flops, start, end);
  }
  override computeReturned(rank: number, call: Call): void {
    for (const listener of this.all) listener.computeReturned(rank, call);
  }
  override posted(operation: ObservedOperation, time: number): void {
    for (const listener of this.all) listener.posted(operation, time);
  }
  override completed(operation: ObservedOperation, time: number): void {
    for (const listener of this.all) listener.completed(operation, time);
  }
  override transferred(send: ObservedTransfer, receive: ObservedTransfer, start: number, end: number): void {
    for (const listener of this.all) listener.transferred(send, receive, start, end);
  }
  override waited(rank: number, call: Call, operations: readonly Operation[], start: number, end: number): void {
    for (const listener of this.all) listener.waited(rank, call, operations, start, end);
  }
  override stepped(task: ObservedTask, operations: readonly Operation[]): void {
    for (const listener of this.all) listener.stepped(task, operations);
  }
  override timerFired(rank: number, time: number): void {
    for (const listener of this.all) listener.timerFired(rank, time);
  }
  override get watchesLinks(): boolean {
    return this.all.some((listener) => listener.watchesLinks);
  }
  override linkLoaded(link: number, change: number, time: number): void {
    for (const listener of this.all) listener.linkLoaded(link, change, time);
  }
  override finished(rank: number, time: number): void {
    for (const listener of this.all) listener.finished(rank, time);
  }
  override close(time: number): void {
    for (const listener of this.all) listener.close(time);
  }
}

export function combineListeners(listeners: readonly Listener[]): Listener | undefined {
  return listeners.length > 1 ? new Broadcast(listeners) : listeners[0];
}
