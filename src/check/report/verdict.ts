import { formatCount, formatRanges, plural } from "../../support/format.ts";
import type { Execution } from "../device/execution.ts";
import type { Receive, Send } from "../device/operations.ts";
import { spinRounds } from "../device/polling.ts";
import { type Buffering, DEFAULT_DEPTH, type Subject } from "../device/rules.ts";
import { MOST_SUBSET_MEMBERS } from "../device/waits.ts";
import type { Patterns } from "../search/patterns.ts";
import { type Bound, type Bug, failureOf, type Irregularity, type Search } from "../search/search.ts";
import { describeFailure } from "./failure.ts";
import { tellStory } from "./story.ts";

/** The limits as the user set them. */
export interface Limits {
  readonly maxDepth?: number;
  readonly maxExecutions?: number;
  readonly maxPolls: number;
  /** Why the search was halted, if it was. */
  readonly halt: string;
}

const MEANINGS: Record<Buffering, string> = {
  zero: "sends unbuffered, collectives synchronising",
  infinite: "sends buffered, collectives not synchronising",
  mixed: "some sends and collectives waiting, others not",
};

function describeCounts({ counts }: Search): string[] {
  return [...counts].map(([mode, count]) => `  ${mode} buffering: ${plural(count, "execution")} (${MEANINGS[mode]})`);
}

function describePatterns({ varying }: Patterns, complete: boolean): string[] {
  const who = (ranks: Set<number>): string =>
    `${ranks.size === 1 ? "rank" : "ranks"} ${formatRanges([...ranks].sort((a, b) => a - b))}`;
  const { send, receive } = varying;
  if (send.size > 0) return [`The communication is not deterministic: the sends of ${who(send)} vary.`];
  if (receive.size > 0) {
    const sends = complete ? " It is send-deterministic: every rank always sends the same sequence." : "";
    return [`The communication is not deterministic: the receives of ${who(receive)} vary.${sends}`];
  }
  return complete
    ? ["The communication is deterministic: every rank always sends and receives the same sequence."]
    : [];
}

function describeBound(bound: Bound, { maxDepth, maxExecutions, maxPolls, halt }: Limits, search: Search): string {
  switch (bound) {
    case "depth":
      return `${plural(search.cutRuns, "execution")} went past --max-depth ${maxDepth ?? DEFAULT_DEPTH}`;
    case "executions":
      return `--max-executions ${maxExecutions} was reached`;
    case "polls":
      return `a loop that communicates between its polls went past --max-polls ${maxPolls}`;
    case "subsets":
      return `a waitSome or testSome had more than ${MOST_SUBSET_MEMBERS} finished requests to choose from`;
    case "halted":
      return halt;
  }
}

/** The report of a search that found nothing. */
export function describeClean(search: Search, subject: Subject, limits: Limits): string[] {
  const { bounds, executions, spinningSites } = search;
  const reasons = [...bounds].map((bound) => describeBound(bound, limits, search)).join("; ");
  const loops = [...new Set([...spinningSites].map((site) => subject.describeSite(site)))].join(", ");
  return [
    bounds.size === 0
      ? `no bug found: the search is complete, with ${plural(executions, "execution")}`
      : `incomplete: ${reasons}. No bug was found in ${plural(executions, "execution")}, but others remain`,
    ...describeCounts(search),
    ...describePatterns(search.patterns, bounds.size === 0),
    ...(loops
      ? [
          `Polling (${loops}) went round ${spinRounds(limits.maxPolls)} times unchanged, and is taken not to give up later; see --max-polls.`,
        ]
      : []),
  ];
}

/** The failure and its story. */
export function describeBug({ execution, failure, contrast, inevitable }: Bug, search: Search): string[] {
  const { buffering } = execution.rules;
  const choices = execution.choices.made.length > 0;
  const clean = [...search.counts.keys()].filter((mode) => mode !== buffering);
  return [
    ...describeFailure(execution, failure),
    "",
    ...tellStory(execution, contrast),
    ...(inevitable ? [choices ? "No choice avoids a failure under this buffering." : "No choice was involved."] : []),
    `Found in execution ${formatCount(search.executions)}, with ${buffering} buffering (${MEANINGS[buffering]}).`,
    ...(clean.length > 0 ? [`It did not show with ${clean.join(" or ")} buffering.`] : []),
  ];
}

function firstDifference([first, second]: readonly [Execution, Execution]): string[] {
  const outline = (transfer: Send | Receive | undefined): string => {
    if (!transfer) return "nothing more";
    const peer = transfer.kind === "send" ? `to ${transfer.peer}, tag ${transfer.tag}` : "";
    return `${first.job.describeCall(transfer.call)}${peer && ` (${peer})`}`;
  };
  const sameChoices = first.choices.made.every(({ taken }, i) => taken === (second.choices.made[i]?.taken ?? taken));
  for (const { rank, transfers } of sameChoices ? first.ranks : []) {
    const others = second.ranks[rank].transfers;
    for (let i = 0; i < Math.max(transfers.length, others.length); i++) {
      const [a, b] = [outline(transfers[i]), outline(others[i])];
      if (a !== b) return [`  rank ${rank} once made ${a}, and once ${b}`];
      if (first.readsValues === second.readsValues && transfers[i].content !== others[i].content)
        return [`  rank ${rank} sent different data in ${a}`];
    }
  }
  return [];
}

export function describeIrregularity({ executions }: Irregularity): string[] {
  const failures = executions.flatMap((execution) => {
    const failure = failureOf(execution.ending);
    return failure ? [`One of the two runs ended so: ${describeFailure(execution, failure).join("\n")}`] : [];
  });
  return [
    "the program is not deterministic: it does not repeat itself under the same choices, so it cannot be checked",
    ...firstDifference(executions),
    ...failures.slice(0, 1),
    "Something outlives a run or comes from outside: a file, stdin, node:crypto, or the state of a shared module.",
    "Math.random, Date and wtime are safe to use.",
  ];
}
