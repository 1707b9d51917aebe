import type { Task } from "../../mpi/device.ts";
import type { Execution } from "./execution.ts";
import type { Origin } from "./operations.ts";
import { joined } from "./stamp.ts";
import { TaskRun } from "./task-run.ts";

/** Runs the collectives of one execution and, where they synchronise, holds each rank until all have entered. */
export class Collectives {
  private readonly execution: Execution;
  private readonly awake: Set<TaskRun> = new Set();
  /** By context, how many collectives each rank has entered. */
  private readonly entered: Map<number, number[]> = new Map();
  /** The collectives that still lack a rank, by context and sequence number. */
  private readonly gathering: Map<string, TaskRun[]> = new Map();

  constructor(execution: Execution) {
    this.execution = execution;
  }

  /** The parts of the collectives that some rank has not entered. */
  incomplete(): TaskRun[] {
    return [...this.gathering.values()].flat();
  }

  start(origin: Origin, task: Task): TaskRun {
    const run = new TaskRun(origin, this.execution.exchange, task);
    const { context, size } = task.outline();
    const counts = this.entered.get(context) ?? [];
    this.entered.set(context, counts);
    counts[run.rank] = (counts[run.rank] ?? 0) + 1;
    const key = `${context} ${counts[run.rank]}`;
    const company = this.gathering.get(key) ?? [];
    company.push(run);
    run.company = company;
    this.wake(run);
    if (company.length < size) this.gathering.set(key, company);
    else {
      this.gathering.delete(key);
      for (const member of company) this.wake(member);
    }
    return run;
  }

  wake(run: TaskRun): void {
    this.awake.add(run);
  }

  /** False if there was nothing to do. */
  advance(): boolean {
    if (this.awake.size === 0) return false;
    for (const run of this.awake) {
      this.awake.delete(run);
      if (run.state !== "pending") continue;
      this.execution.ranks[run.rank].guard(() => run.advance());
      if (run.ranThrough) this.finish(run);
    }
    return true;
  }

  private finish(run: TaskRun): void {
    const { rules, holds, exchange } = this.execution;
    if (rules.buffering !== "infinite" && !run.error && run.company.length < run.task.outline().size) {
      if (rules.buffering === "mixed") holds.add(run);
      return;
    }
    if (rules.buffering === "zero") for (const { posted } of run.company) run.completed = joined(run.completed, posted);
    exchange.complete(run);
  }
}
