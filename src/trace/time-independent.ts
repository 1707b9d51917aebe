import { mkdirSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import type { Call, Operation } from "../mpi/operation.ts";
import { Listener, type ObservedOperation, type ObservedTask, type RunOutline } from "../runtime/listener.ts";
import { fileError } from "../support/errors.ts";
import { checkWritable, OutputFile } from "../support/output-file.ts";
import { FaultLatch } from "./fault-latch.ts";
import { RankFile } from "./record/rank-file.ts";
import { RankRecorder } from "./record/rank-recorder.ts";

type Outline = Pick<RunOutline, "placement" | "settings">;

/** Characters that all ranks together hold before they write, within the bounds for one. */
const BUFFERED = { total: 1 << 23, least: 1 << 10, most: 1 << 16 } as const;
const RANK_FILE: RegExp = /^rank-(\d+)\.txt$/;

function rankFileOf(list: string, rank: number): string {
  return path.join(`${list}_files`, `rank-${rank}.txt`);
}

class TimeIndependentTrace extends Listener {
  private readonly list: string;
  private readonly size: number;
  private readonly latch: FaultLatch = new FaultLatch();
  private readonly files: RankFile[] = [];
  /** By rank; a real process has only its own. */
  private readonly recorders: RankRecorder[] = [];
  private closed: boolean = false;

  constructor(list: string, { placement, settings }: Outline, realRank: number | undefined) {
    super();
    this.list = list;
    this.size = placement.length;
    const buffered = Math.min(Math.max(BUFFERED.total / this.size, BUFFERED.least), BUFFERED.most);
    for (const rank of realRank === undefined ? placement.keys() : [realRank]) {
      const file = new RankFile(rankFileOf(list, rank), buffered, this.latch);
      this.files.push(file);
      this.recorders[rank] = new RankRecorder(rank, file, realRank === undefined ? settings : undefined);
    }
  }

  override computed(rank: number, flops: number, start: number, end: number): void {
    this.recorders[rank].computed(flops, start, end);
  }

  override posted(operation: ObservedOperation, time: number): void {
    this.recorders[operation.rank].posted(operation, time);
  }

  override completed(operation: ObservedOperation, time: number): void {
    this.recorders[operation.rank].completed(operation, time);
  }

  override waited(rank: number, call: Call, operations: readonly Operation[], start: number, end: number): void {
    this.recorders[rank].waited(call, operations, start, end);
  }

  override stepped(task: ObservedTask, operations: readonly Operation[]): void {
    this.recorders[task.rank].stepped(task, operations);
  }

  override timerFired(rank: number, time: number): void {
    this.recorders[rank].idleUntil(time);
  }

  override finished(rank: number, time: number): void {
    this.recorders[rank].finished(time);
  }

  /** An earlier trace is touched only once every rank's file is whole. */
  override close(): void {
    // Ctrl-C may close the trace just as the run ends by itself.
    if (this.closed) return;
    this.closed = true;
    for (const recorder of Object.values(this.recorders)) recorder.close();
    for (const file of this.files) this.latch.attempt(() => file.commit());
    if (this.latch.failed) for (const file of this.files) file.discard();
    this.latch.release();
    if (this.recorders[0]) this.writeList();
  }

  private writeList(): void {
    const output = new OutputFile(this.list);
    for (let rank = 0; rank < this.size; rank++) output.write(`${rankFileOf(this.list, rank)}\n`);
    output.commit();
    // What is left of a larger trace would spoil a merge of the folder's files.
    for (const name of readdirSync(`${this.list}_files`)) {
      const rank = Number(RANK_FILE.exec(name)?.[1]);
      if (rank >= this.size) rmSync(rankFileOf(this.list, rank), { force: true });
    }
  }
}

/**
 * Writes SimGrid's time-independent format: `list` names a file for each rank, in the folder `list`_files.
 * With `realRank`, the events are those of one real process, which writes its own file; rank 0 also writes the list.
 */
export function timeIndependentTrace(list: string, run: Outline, realRank?: number): Listener {
  checkWritable(list);
  try {
    mkdirSync(`${list}_files`, { recursive: true });
  } catch (error) {
    throw fileError(error, `${list}_files`, "make the trace's folder");
  }
  checkWritable(rankFileOf(list, realRank ?? 0));
  return new TimeIndependentTrace(list, run, realRank);
}
