import { grown } from "../support/grow.ts";
import { CALC, dependentOf, Fanout, isOnStart, type Schedule, SEND, WORDS, Word } from "./schedule.ts";

// An op's state. Above 0, it counts the dependencies that are not met yet.
export const RELEASED = 0;
export const STARTED = -1;
export const DONE = -2;

/** Gets the ops that no longer wait for any other. */
export interface Releaser {
  release(op: number): void;
}

/** Which ops of a run wait, have started or are done. It knows nothing of time. A schedule has one run at a time. */
export class Progress {
  private readonly schedule: Schedule;
  private readonly words: Int32Array;
  private readonly releaser: Releaser;
  /** Ops whose last dependency has been met in this step: those of one rank, and then perhaps those of another. */
  private freed: Int32Array = new Int32Array(64);
  private freedCount: number = 0;
  private doneCount: number = 0;

  constructor(schedule: Schedule, releaser: Releaser) {
    const { words, edges, ops } = schedule;
    this.schedule = schedule;
    this.words = words;
    this.releaser = releaser;
    for (let op = 0; op < ops; op++) words[op * WORDS + Word.state] = RELEASED;
    for (let i = schedule.firstEdge(ops) - 1; i >= 0; i--) words[dependentOf(edges[i]) * WORDS + Word.state]++;
  }

  stateOf(op: number): number {
    return this.words[op * WORDS + Word.state];
  }

  allDone(): boolean {
    return this.doneCount === this.schedule.ops;
  }

  /** Releases those of a rank's ops that depend on none. They begin at `first`; gives where they end. */
  begin(rank: number, first: number): number {
    const { schedule } = this;
    let op = first;
    for (; op < schedule.ops && schedule.rank(op) === rank; op++) if (this.stateOf(op) === RELEASED) this.free(op);
    this.releaseFreed();
    return op;
  }

  start(op: number): void {
    this.words[op * WORDS + Word.state] = STARTED;
    this.meet(op, true);
  }

  /** Does nothing the second time. */
  finish(op: number): void {
    if (this.stateOf(op) === DONE) return;
    this.words[op * WORDS + Word.state] = DONE;
    this.doneCount++;
    this.meet(op, false);
  }

  /** Ends a step. Ops are released by rank, and in a rank sends first, then recvs, then calcs. */
  releaseFreed(): void {
    const { schedule, freed, freedCount } = this;
    this.freedCount = 0;
    if (freedCount === 1) this.releaser.release(freed[0]);
    if (freedCount <= 1) return;
    const first = schedule.rank(freed[0]);
    const last = schedule.rank(freed[freedCount - 1]);
    this.releaseOfRank(Math.min(first, last), freedCount);
    if (first !== last) this.releaseOfRank(Math.max(first, last), freedCount);
  }

  private releaseOfRank(rank: number, freedCount: number): void {
    const { schedule, releaser, freed } = this;
    for (let kind = SEND, left = freedCount; left > 0 && kind <= CALC; kind++) {
      for (let i = 0; i < freedCount; i++) {
        if (schedule.kind(freed[i]) !== kind || schedule.rank(freed[i]) !== rank) continue;
        releaser.release(freed[i]);
        left--;
      }
    }
  }

  private meet(op: number, onStart: boolean): void {
    const fanout = this.schedule.fanout(op);
    if (fanout === Fanout.others) this.meetEdges(op, onStart);
    else if (fanout === (onStart ? Fanout.nextOnStart : Fanout.nextOnDone)) this.countDown(op + 1);
  }

  private meetEdges(op: number, onStart: boolean): void {
    const { schedule } = this;
    const { edges } = schedule;
    for (let i = schedule.firstEdge(op), end = schedule.firstEdge(op + 1); i < end; i++) {
      if (isOnStart(edges[i]) === onStart) this.countDown(dependentOf(edges[i]));
    }
  }

  private countDown(op: number): void {
    if (--this.words[op * WORDS + Word.state] === RELEASED) this.free(op);
  }

  private free(op: number): void {
    if (this.freedCount === this.freed.length) this.freed = grown(this.freed, this.freedCount + 1);
    this.freed[this.freedCount++] = op;
  }
}
