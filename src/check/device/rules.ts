import type { Job } from "../../mpi/job.ts";
import type { Launcher } from "../../runtime/rank-control.ts";

/**
 * zero: a standard send waits for its receive, and a collective for all its ranks.
 * infinite: neither does.
 * mixed: as zero, but each send and each rank of a collective may be let go when that opens a new order.
 */
export type Buffering = "zero" | "infinite" | "mixed";
export const BUFFERINGS: readonly Buffering[] = ["zero", "infinite", "mixed"];

export const DEFAULT_DEPTH = 1_000_000;
export const DEFAULT_POLLS = 10;

/** The program under check. */
export interface Subject {
  readonly size: number;
  /** How many call sites it has. They count from 1. */
  readonly sites: number;
  describeSite(site: number): string;
  /** Fresh state for one execution. */
  prepare(): Promise<{ readonly job: Job; readonly launcher: Launcher }>;
}

/** What, beside its choices, fixes the course of an execution. */
export interface Rules {
  readonly buffering: Buffering;
  /** The call sites whose requests the program has been seen to cancel. */
  readonly cancelledSites: ReadonlySet<number>;
  /** The most returns from blocking calls in one execution. */
  readonly maxDepth: number;
  /** How often a poll that could succeed may fail, with other communication in between. */
  readonly maxPolls: number;
  /** How often ranks that poll in vain are let fail, all told, before that is called a deadlock. */
  readonly patience?: number;
}

/** What the executions of a search have found out about polling loops, each named by its rank and call site. */
export class LoopKnowledge {
  /** Those that have been tried with several numbers of failures. */
  readonly varied: Set<string> = new Set();
  /** Those that give up, though only after very many failures. */
  readonly quitters: Set<string> = new Set();

  mayQuit(loop: string): boolean {
    return this.quitters.has(loop);
  }
}

/** A replay has no earlier executions to learn from, so it gives every loop the chance to give up. */
export class NoLoopKnowledge extends LoopKnowledge {
  override mayQuit(): boolean {
    return true;
  }
}

/** Hears of every turn of a rank, so that a rank that never ends its turn can be named. */
export type TurnWatcher = (rank: number, lastSite: number) => void;
