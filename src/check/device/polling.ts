import type { Decision } from "./choices.ts";
import type { Rank } from "./rank.ts";
import type { Outcome, Wait } from "./waits.ts";

const SPIN_ROUNDS = 100;
/** The first time that a loop is seen to spin, it is also let succeed in this many of its first repeats, and its last. */
const VARIED_REPEATS = 3;
/** Failed polls take ever longer, so that a loop with a deadline of up to some hours reaches it within SPIN_ROUNDS. */
const FIRST_POLL_SECONDS = 1e-4;
const POLL_GROWTH = 1.2;
/** The most sleeps between two polls that still count as a part of the loop. */
const TURNS_IN_A_ROUND = 8;

/** A loop that comes round this often, doing nothing but fail, is taken to do so for ever. */
export function spinRounds(maxPolls: number): number {
  return Math.max(SPIN_ROUNDS, maxPolls);
}

function pollSeconds(repeats: number): number {
  return FIRST_POLL_SECONDS * POLL_GROWTH ** Math.min(repeats, SPIN_ROUNDS);
}

/** The calls with one signature among a rank's failures in a row. */
interface Poll {
  readonly first: Wait;
  /** Whether the first was also given the chance to succeed. */
  readonly covered: boolean;
  /** The choices at which it came again. */
  readonly repeats: Decision[];
  /** The rank's turn at the last of them. */
  lastTurn: number;
}

/** A polling loop that has shown no sign of ending by itself. */
export interface Spin {
  /** Names the loop across executions. */
  readonly loop: string;
  /** One call for each poll of a round. */
  readonly waits: readonly Wait[];
  /** Whether other executions take each of them to its success. */
  readonly covered: boolean;
  /** Its failures since it was parked. */
  forced: number;
}

/**
 * Keeps a rank's polling finite. A poll may fail even when it could succeed, so both are explored. A rank that then
 * only repeats its polls is back where it was: the other options of its first round cover all that it can do, and it
 * is parked. A loop that counts or keeps a deadline shows that by leaving, and then every one of its rounds is explored.
 */
export class Polling {
  /** Set while the rank is parked. */
  spin: Spin | undefined = undefined;
  private readonly owner: Rank;
  /** The idle outcomes since the rank last communicated, by signature. */
  private readonly streak: Map<string, Poll> = new Map();
  private lastRepeat: number = Number.NEGATIVE_INFINITY;
  /** By signature, how many streaks have passed up a success. */
  private readonly declined: Map<string, number> = new Map();

  constructor(owner: Rank) {
    this.owner = owner;
  }

  get failing(): boolean {
    return this.streak.size > 0;
  }

  /** Whether a parked rank's polls, or its other calls, could now return with something. */
  get couldSucceed(): boolean {
    const waits = [...(this.spin?.waits ?? []), ...this.owner.waits];
    return waits.some((wait) => wait.outcomes().some(({ idle }) => !idle));
  }

  /** Whether the rank is going round a polling loop, whose turns have limits of their own. */
  get circling(): boolean {
    return this.owner.turn - this.lastRepeat <= TURNS_IN_A_ROUND;
  }

  repeats({ wait }: Outcome): boolean {
    return this.failing && this.streak.has(wait.signature);
  }

  /** Fairness, for a loop that communicates between its polls: it cannot pass up a success for ever. */
  mayDecline(outcome: Outcome): boolean {
    const { rules, cuts } = this.owner.execution;
    if (this.repeats(outcome) || (this.declined.get(outcome.wait.signature) ?? 0) < rules.maxPolls) return true;
    cuts.add("polls");
    return false;
  }

  /** The rank takes an idle outcome; `declining` tells whether it had another. */
  idle({ wait }: Outcome, decision: Decision, declining: boolean): void {
    const { signature } = wait;
    const { turn } = this.owner;
    const poll = this.streak.get(signature);
    if (wait.polls) this.owner.pass(pollSeconds(poll?.repeats.length ?? 0));
    if (poll) {
      poll.lastTurn = turn;
      this.lastRepeat = turn;
      if (poll.repeats.push(decision) === spinRounds(this.owner.execution.rules.maxPolls)) this.park(poll);
      return;
    }
    this.streak.set(signature, { first: wait, covered: declining, repeats: [], lastTurn: turn });
    if (declining) this.declined.set(signature, (this.declined.get(signature) ?? 0) + 1);
  }

  /** A parked rank fails once more, to see whether it gives up after all. */
  force({ wait }: Outcome): void {
    const spin = this.spin as Spin;
    spin.forced++;
    this.lastRepeat = this.owner.turn;
    if (wait.polls) this.owner.pass(pollSeconds(SPIN_ROUNDS));
  }

  /** Whether a parked rank has got out of its loop, to a poll that was no part of it. */
  hasLeft(outcomes: readonly Outcome[]): boolean {
    return outcomes.some(({ wait, idle }) => !idle || (wait.polls && !this.streak.has(wait.signature)));
  }

  succeeded(wait: Wait): void {
    if (wait.polls && this.declined.size > 0) this.declined.delete(wait.signature);
    this.progressed();
  }

  progressed(): void {
    if (!this.failing) return;
    if (this.spin?.forced) this.owner.execution.loops.quitters.add(this.spin.loop);
    this.streak.clear();
    this.spin = undefined;
    this.lastRepeat = Number.NEGATIVE_INFINITY;
  }

  /** The loop is made of the polls that have come up in its later rounds. Earlier ones were only on the way to it. */
  private park({ first, repeats }: Poll): void {
    const { varied } = this.owner.execution.loops;
    const { question } = repeats[repeats.length >> 1];
    const since = question.kind === "turn" ? question.turn : 0;
    const polls = [...this.streak.values()].filter(({ lastTurn }) => lastTurn >= since);
    const loop = `${this.owner.rank} ${first.call.site}`;
    for (const poll of polls) {
      const settled = varied.has(loop) ? poll.repeats : poll.repeats.slice(VARIED_REPEATS, -1);
      for (const decision of settled) decision.settled = true;
    }
    varied.add(loop);
    this.spin = {
      loop,
      waits: polls.map((poll) => poll.first),
      covered: polls.every((poll) => poll.covered),
      forced: 0,
    };
  }
}
