import type { Job } from "../../mpi/job.ts";
import type { Launcher } from "../../runtime/rank-control.ts";
import { branch, outcomesOf } from "./branching.ts";
import { Choices, type Decision } from "./choices.ts";
import { Collectives } from "./collectives.ts";
import { Exchange } from "./exchange.ts";
import type { CheckedOperation, Receive } from "./operations.ts";
import { Rank } from "./rank.ts";
import type { LoopKnowledge, Rules, TurnWatcher } from "./rules.ts";
import { Scheduler } from "./scheduler.ts";
import { firstStamp } from "./stamp.ts";
import { type Outcome, TimeWait } from "./waits.ts";

export type Failure =
  | { readonly kind: "deadlock" | "leak" }
  | { readonly kind: "exit" | "abort"; readonly rank: number; readonly code: number }
  | { readonly kind: "exception"; readonly rank: number | undefined; readonly error: unknown };

export type Ending =
  | Failure
  /** A `redundant` run leads nowhere that another does not. */
  | { readonly kind: "passed" | "redundant" | "too deep" | "halted" }
  /** The search must start over, now with both fates for the requests of this site. */
  | { readonly kind: "unforeseen cancel"; readonly site: number };

export interface ExecutionOptions {
  readonly size: number;
  readonly job: Job;
  readonly launcher: Launcher;
  readonly rules: Rules;
  readonly loops: LoopKnowledge;
  /** The first choices to make. */
  readonly prescribed: readonly number[];
  /** Whether to decode the values sent, to compare them with another execution's. */
  readonly readsValues?: boolean;
  readonly watcher?: TurnWatcher;
  /** Asked between turns. */
  readonly halted?: () => boolean;
}

const DEFAULT_PATIENCE = 1 << 20;

/** One run of the program, along prescribed choices. All that needs no choice happens before the next choice is made. */
export class Execution {
  readonly size: number;
  readonly job: Job;
  readonly launcher: Launcher;
  readonly rules: Rules;
  readonly loops: LoopKnowledge;
  readonly readsValues: boolean;
  readonly ranks: readonly Rank[];
  readonly scheduler: Scheduler;
  readonly exchange: Exchange;
  readonly collectives: Collectives = new Collectives(this);
  readonly choices: Choices;
  /** The program's matches and the choices, in order. */
  readonly history: (Receive | Decision)[] = [];
  /** Under mixed buffering, the sends and collectives that are kept waiting though MPI could let them go. */
  readonly holds: Set<CheckedOperation> = new Set();
  /** The limits that have kept options from being offered. */
  readonly cuts: Set<"polls" | "subsets"> = new Set();
  /** The turns so far, but for the rounds of polling loops. */
  depth: number = 0;
  abortedCleanly: boolean = false;
  ending: Ending | undefined = undefined;
  private readonly halted: (() => boolean) | undefined;
  /** The ranks that may be able to go on without a choice. */
  private readonly stirred: Set<Rank> = new Set();
  /** The holds that have been chosen to last. */
  private readonly lasting: Set<CheckedOperation> = new Set();
  private forcing: { readonly rank: Rank; readonly limit: number } | undefined = undefined;

  constructor({
    size,
    job,
    launcher,
    rules,
    loops,
    prescribed,
    readsValues = false,
    watcher,
    halted,
  }: ExecutionOptions) {
    this.size = size;
    this.job = job;
    this.launcher = launcher;
    this.rules = rules;
    this.loops = loops;
    this.readsValues = readsValues;
    this.halted = halted;
    const start = firstStamp(size);
    this.ranks = Array.from({ length: size }, (_, rank) => new Rank(this, rank, start));
    this.scheduler = new Scheduler(this, launcher, watcher);
    this.exchange = new Exchange(this);
    this.choices = new Choices(prescribed, () => this.exchange.digest, this.history);
  }

  /** How often parked ranks have been let fail. */
  get vainPolls(): number {
    return this.ranks.reduce((sum, { polling }) => sum + (polling.spin?.forced ?? 0), 0);
  }

  async run(): Promise<Ending> {
    await this.scheduler.run();
    return this.ending as Ending;
  }

  /** The first reason stands, except that an error that Node reports late outranks a quiet end. */
  stop(ending: Ending): void {
    const quiet = this.ending?.kind === "passed" || this.ending?.kind === "redundant";
    if (!this.ending || (quiet && ending.kind === "exception")) this.ending = ending;
  }

  stir(rank: Rank): void {
    this.stirred.add(rank);
  }

  /** Goes on until a rank has begun a turn. False if the execution has ended instead. */
  advance(): boolean {
    while (!this.ending) {
      if (this.halted?.() || this.choices.strayed) this.stop({ kind: "halted" });
      else if (this.collectives.advance() || this.exchange.settle()) continue;
      else {
        const next = this.certainOutcome() ?? this.forcedOutcome() ?? branch(this);
        if (next === false) this.leaveStandstill();
        else if (next !== true && this.resume(next)) return true;
      }
    }
    return false;
  }

  private resume(outcome: Outcome): boolean {
    const rank = outcome.wait.owner;
    if (rank.polling.spin?.covered) this.stop({ kind: "redundant" });
    if (!rank.polling.circling && ++this.depth > this.rules.maxDepth) this.stop({ kind: "too deep" });
    if (this.ending) return false;
    this.scheduler.give(rank);
    rank.resume(outcome);
    return true;
  }

  /** The next turn of a rank that has no other way to go on. */
  private certainOutcome(): Outcome | undefined {
    for (const rank of this.stirred) {
      this.stirred.delete(rank);
      if (rank.ended) continue;
      if (rank.waits.length > 1) this.thinOut(rank);
      const { waits } = rank;
      const certain = waits.length === 1 ? waits[0].plain : waits.every((wait) => wait instanceof TimeWait);
      const outcome = certain && !rank.refused ? outcomesOf(rank)[0] : undefined;
      if (outcome) return outcome;
    }
    return undefined;
  }

  /** Lets the members of a Promise.all return, but for the last. */
  private thinOut(rank: Rank): void {
    for (const wait of [...rank.waits]) {
      const [outcome] = wait.plain ? wait.outcomes() : [];
      const partner = outcome && !wait.operations.some(({ error }) => error) && rank.groups.partnerOf(wait);
      if (partner) rank.resumeUnnoticed(outcome, partner);
    }
  }

  private forcedOutcome(): Outcome | undefined {
    if (!this.forcing) return undefined;
    const { rank, limit } = this.forcing;
    const { polling } = rank;
    const outcomes = outcomesOf(rank);
    if (polling.hasLeft(outcomes)) polling.progressed();
    const outcome = polling.spin && polling.spin.forced < limit ? outcomes[0] : undefined;
    if (outcome) polling.force(outcome);
    else this.forcing = undefined;
    return outcome;
  }

  /** Nothing is left to decide. Either something can be shaken loose, or the execution ends. */
  private leaveStandstill(): void {
    const { exchange, ranks } = this;
    const parked = ranks.filter(({ polling }) => polling.spin);
    const hopeless = parked.filter(({ polling }) => !polling.couldSucceed);
    // Then the program is not stuck: it is the search that holds it back.
    const heldBack =
      hopeless.length < parked.length ||
      exchange.guessedWrong ||
      ranks.some(({ refused }) => refused) ||
      exchange.mailboxes.some(({ receives }) => receives.some(({ refused }) => refused));
    if (heldBack && this.decideHold()) return;
    const rank = hopeless.find(
      ({ polling: { spin } }) => spin?.forced === 0 && (!heldBack || this.loops.mayQuit(spin.loop)),
    );
    if (rank?.polling.spin) {
      rank.polling.spin.forced++;
      this.forcing = { rank, limit: (this.rules.patience ?? DEFAULT_PATIENCE) / hopeless.length };
    } else this.stop({ kind: heldBack ? "redundant" : this.verdict() });
  }

  private decideHold(): boolean {
    const operation = [...this.holds].find((held) => !this.lasting.has(held));
    if (!operation) return false;
    if (this.choices.either({ kind: "hold", operation })) this.exchange.complete(operation);
    else this.lasting.add(operation);
    return true;
  }

  private verdict(): "passed" | "deadlock" | "leak" {
    if (this.abortedCleanly) return "passed";
    if (this.ranks.some(({ ended }) => !ended)) return "deadlock";
    const leaks =
      this.job.openRequests.list().length > 0 ||
      this.collectives.incomplete().length > 0 ||
      this.exchange.mailboxes.some((mailbox) => mailbox.unmatched().length > 0);
    return leaks ? "leak" : "passed";
  }
}
