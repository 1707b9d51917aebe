import { ANY_SOURCE } from "../../mpi/operation.ts";
import { LATER } from "./choices.ts";
import type { Execution } from "./execution.ts";
import type { Receive, Send } from "./operations.ts";
import type { Rank } from "./rank.ts";
import type { Outcome } from "./waits.ts";

// The choices of an execution, and the partial-order reduction.
//
// There are two kinds of place at which executions part: a wildcard receive, which takes one of several messages, and
// a rank's next turn, which begins with one of several outcomes. An option stays open until its place is decided, and
// deciding one place closes no option of another. So the order in which places are decided does not matter, and only
// one order is run. What does matter is an option that opens after its place was decided, without depending on that
// decision. When an execution shows one, the place gets the further branch LATER, which refuses all present options
// and leaves it open. Two branches differ in the option that some place takes, so no execution is run twice.

function keyOf({ wait, name }: Outcome): string {
  return `${wait.serial} ${name}`;
}

/** All the ways for a rank's next turn to begin, by the age of their calls. */
export function outcomesOf({ waits }: Rank): Outcome[] {
  return waits.flatMap((wait): Outcome[] => {
    const outcomes = wait.outcomes();
    const mayFail = wait.polls && !outcomes.some(({ message }) => message?.probed);
    return mayFail ? [...outcomes, { wait, name: "failed", idle: true }] : outcomes;
  });
}

/** Those still to be explored. A poll is let succeed first, but once it repeats, it first fails until that settles. */
function openOutcomes(rank: Rank): Outcome[] {
  const { refused, polling } = rank;
  if (rank.ended || polling.spin) return [];
  const open = outcomesOf(rank).filter((outcome) => !refused?.has(keyOf(outcome)));
  const real = open.filter(({ idle }) => !idle);
  const idle = open.filter((outcome) => outcome.idle && (real.length === 0 || polling.mayDecline(outcome)));
  return idle.length > 0 && polling.repeats(idle[0]) ? [...idle, ...real] : [...real, ...idle];
}

function decideTurn(rank: Rank, options: Outcome[]): Outcome | undefined {
  const { execution, polling } = rank;
  const turn = rank.turn + 1;
  const decision = execution.choices.decide({ kind: "turn", rank: rank.rank, turn, options }, options.length);
  if (decision.taken === LATER) {
    rank.refused = new Set([...(rank.refused ?? []), ...options.map(keyOf)]);
    return undefined;
  }
  const watches = rank.waits.map((wait) => wait.watch(turn));
  decision.missedOption = (): boolean => watches.some((missed) => missed());
  const outcome = options[decision.taken];
  const declining = options.some(({ idle }) => !idle);
  if (outcome.idle) polling.idle(outcome, decision, declining);
  return outcome;
}

function decideMatch({ exchange, choices }: Execution, receive: Receive, options: Send[]): void {
  const decision = choices.decide({ kind: "match", receive, options }, options.length);
  const known = new Set([...(receive.refused ?? []), ...options.map(({ rank }) => rank)]);
  if (decision.taken === LATER) {
    receive.refused = known;
    return;
  }
  const mailbox = exchange.mailboxes[receive.rank];
  const bookmark = mailbox.bookmark();
  const send = options[decision.taken];
  const gone = (other: Send): boolean => other.receive !== undefined && other.receive.serial < receive.serial;
  const inTime = ({ rank, posted }: Send): boolean => !known.has(rank) && posted[receive.rank] < receive.seenInTurn;
  decision.missedOption = (): boolean => mailbox.firstSince(bookmark, receive, gone).some(inTime);
  receive.refused = undefined;
  exchange.match(receive, send);
}

function branchOnMatch(execution: Execution): boolean {
  const { exchange } = execution;
  for (const { receives } of exchange.mailboxes) {
    for (const receive of receives) {
      if (receive.source !== ANY_SOURCE) continue;
      const options = exchange.offersFor(receive).filter(({ rank }) => !receive.refused?.has(rank));
      if (options.length === 0) continue;
      decideMatch(execution, receive, options);
      return true;
    }
  }
  return false;
}

/**
 * Decides one place, when nothing can happen without a choice. Gives the outcome to resume with, if that follows from
 * the decision, or else whether there was a place to decide.
 */
export function branch(execution: Execution): Outcome | boolean {
  // A rank that repeats a poll goes on at once, to find out whether it spins before anything else is multiplied by that.
  for (const rank of execution.ranks) {
    const options = rank.polling.failing ? openOutcomes(rank) : [];
    if (options[0]?.idle && rank.polling.repeats(options[0])) return decideTurn(rank, options) ?? true;
  }
  if (branchOnMatch(execution)) return true;
  let idlest: [Rank, Outcome[]] | undefined;
  for (const rank of execution.ranks) {
    const options = openOutcomes(rank);
    if (options.length === 0) continue;
    if (!options[0].idle) return decideTurn(rank, options) ?? true;
    if (!idlest || rank.turn < idlest[0].turn) idlest = [rank, options];
  }
  return idlest ? (decideTurn(...idlest) ?? true) : false;
}
