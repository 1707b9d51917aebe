import type { Call, Operation } from "../mpi/operation.ts";
import { Span } from "../mpi/span.ts";
import type { Listener } from "../runtime/listener.ts";
import { KIND_NAMES, type Schedule } from "./schedule.ts";

/** An op, as the call of a program. Its site is its line. */
export interface OpCall extends Call {
  readonly op: number;
}

export function callOf(schedule: Schedule, op: number): OpCall {
  return { name: KIND_NAMES[schedule.kind(op)], site: schedule.source.lineOf(op), op };
}

export function dataOf(schedule: Schedule, op: number): Span {
  return new Span(Uint8Array, null, 0, schedule.amount(op));
}

/** A schedule has no blocking calls. To a listener, a rank is in a send or recv from its last activity to that op's end. */
export class WaitReporter {
  private readonly listener: Listener;
  private readonly lastActivity: Float64Array;

  constructor(listener: Listener, ranks: number) {
    this.listener = listener;
    this.lastActivity = new Float64Array(ranks);
  }

  computed(rank: number, end: number): void {
    this.lastActivity[rank] = end;
  }

  ended(rank: number, operation: Operation, start: number, end: number): void {
    this.listener.waited(rank, operation.call, [operation], Math.max(start, this.lastActivity[rank]), end);
    this.lastActivity[rank] = end;
  }
}
