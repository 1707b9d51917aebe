import { BufferCollective } from "../../mpi/collective/buffer-collective.ts";
import { type Data, wholeOf } from "../../mpi/data/buffers.ts";
import type { Task } from "../../mpi/device.ts";
import { WORLD_CONTEXT } from "../../mpi/groups/team.ts";
import { Span } from "../../mpi/span.ts";
import type { ObservedTask } from "../../runtime/listener.ts";
import { datatypeOfSize, REFINEMENT } from "../codes.ts";
import { Message } from "./message.ts";
import { type Draft, Strand, textOf } from "./strand.ts";

/** A line for smpi alone. It rides on an action that does nothing in SimGrid. */
export function aside(text: string): string {
  return `comm_dup ${REFINEMENT} ${text}`;
}

/** Whether an action would be replayed with the same algorithm. The format knows no communicators, and no ops. */
function hasAction(task: Task): task is BufferCollective {
  if (!(task instanceof BufferCollective) || task.comm.team.context !== WORLD_CONTEXT) return false;
  return task.op === undefined || (task.op.commutative && task.op.grain === 1);
}

function actionOf({ operation, source, target, unit, root, size }: BufferCollective): string {
  if (operation === "barrier") return operation;
  const type = datatypeOfSize(wholeOf((source ?? target) as Data).elementBytes);
  const count = unit?.length;
  const counts = (data: Data | null): number[] =>
    data === null || data instanceof Span ? new Array(size).fill(0) : Array.from(data.counts);
  const list = (data: Data | null): string => counts(data).join(" ");
  const sum = (data: Data | null): number => counts(data).reduce((a, b) => a + b, 0);
  switch (operation) {
    case "bcast":
      return `bcast ${count} ${root} ${type}`;
    case "reduce":
      return `reduce ${count} 0 ${root} ${type}`;
    case "gather":
    case "scatter":
      return `${operation} ${count} ${count} ${root} ${type} ${type}`;
    case "allgather":
    case "alltoall":
      return `${operation} ${count} ${count} ${type} ${type}`;
    case "gatherv":
      return `gatherv ${(source as Span).length} ${list(target)} ${root} ${type} ${type}`;
    case "scatterv":
      return `scatterv ${list(source)} ${(target as Span).length} ${root} ${type} ${type}`;
    case "allgatherv":
      return `allgatherv ${(source as Span).length} ${list(target)} ${type} ${type}`;
    case "alltoallv":
      return `alltoallv ${sum(source)} ${list(source)} ${sum(target)} ${list(target)} ${type} ${type}`;
    case "reduce_scatter":
      return `reducescatter ${list(source)} 0 ${type}`;
    default:
      return `${operation} ${count} 0 ${type}`;
  }
}

/** A collective call: one action if there is one for it, and otherwise its messages. */
export class RecordedCollective implements Draft {
  /** Undefined if it has an action. */
  readonly messages: Strand | undefined;
  /** Unique on its rank. */
  readonly id: number;
  /** Whether the rank did nothing else until it had ended. */
  blocking: boolean = false;
  private readonly observed: ObservedTask;

  constructor(observed: ObservedTask, id: number, alone: boolean) {
    this.observed = observed;
    this.id = id;
    this.messages = hasAction(observed.task) ? undefined : new Strand(observed.rank, alone);
  }

  get settled(): boolean {
    return this.messages === undefined || this.observed.state !== "pending";
  }

  /** A non-blocking call may have another algorithm, so its action says what it was, however soon it is waited for. */
  get canBlock(): boolean {
    return this.messages !== undefined || (this.observed.task as BufferCollective).blocking;
  }

  text(): string {
    const { rank, task } = this.observed;
    const lines = this.messages?.entries.map(textOf) ?? [`${rank} ${actionOf(task as BufferCollective)}\n`];
    const values = this.valueHeading(lines.length);
    if (values) lines.unshift(`${rank} ${aside(values)}\n`);
    if (!this.blocking)
      lines.unshift(`${rank} ${aside(`${this.canBlock ? "fork" : "ifork"} ${this.id} ${lines.length}`)}\n`);
    return lines.join("");
  }

  /** What lets an extrapolation rebuild a collective on values. */
  private valueHeading(lines: number): string | undefined {
    const { call, task } = this.observed;
    if (!call.name.endsWith("Value")) return undefined;
    const { context, root = 0 } = task.outline();
    if (context !== WORLD_CONTEXT) return undefined;
    // Messages carry one value or several, so the smallest is the nearest to one.
    let bytes = Number.POSITIVE_INFINITY;
    for (const entry of this.messages?.entries ?? [])
      if (entry instanceof Message) bytes = Math.min(bytes, entry.transfer.bytes);
    return `${call.name} ${lines === 0 ? 0 : bytes} ${root} ${lines}`;
  }
}
