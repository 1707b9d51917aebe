import { ANY_SOURCE, type Operation } from "../../mpi/operation.ts";
import { type Activity, describeEnvelope, tabulateActivities, waitingFor } from "../../runtime/diagnosis/activity.ts";
import { formatCount, formatRanges, plural } from "../../support/format.ts";
import type { Execution, Failure } from "../device/execution.ts";
import type { Receive, Send } from "../device/operations.ts";
import type { Rank } from "../device/rank.ts";
import { ProbeWait, TimeWait, type Wait } from "../device/waits.ts";

function pendingOf({ operations }: Wait): Operation[] {
  return operations.filter(({ state }) => state === "pending");
}

/** A parked rank is stuck in all the polls of its loop, whichever of them it is in. */
function waitsOf({ waits, polling }: Rank): Wait[] {
  const loop = polling.spin?.waits.filter(({ polls }) => polls) ?? [];
  return [...loop, ...waits.filter((wait) => !(wait instanceof TimeWait) && !wait.polls)];
}

function describeWait(wait: Wait): Pick<Activity, "peers" | "text"> {
  if (!(wait instanceof ProbeWait)) return waitingFor(wait.call.name, pendingOf(wait));
  const { source, wantedTag, context } = wait.pattern;
  return {
    peers: [source],
    text: ([peer]) => `${wait.call.name}(${describeEnvelope("from", peer, wantedTag, context)})`,
  };
}

function activitiesOf(stuck: Rank): Activity[] {
  const { rank, call, execution } = stuck;
  const { describeSite } = execution.job;
  const waits = waitsOf(stuck);
  if (waits.length > 0)
    return waits.map((wait) => ({ rank, ...describeWait(wait), place: describeSite(wait.call.site) }));
  const place = call.name === "" ? "" : `after ${call.name} at ${describeSite(call.site)}`;
  return [{ rank, peers: [], text: () => "awaits a promise that nothing settles", place }];
}

function strayMessageHint({ exchange, job }: Execution, receives: readonly Receive[]): string | undefined {
  for (const { rank, source, context } of receives) {
    const send = exchange.mailboxes[rank]
      .unmatched()
      .find((stray) => !stray.parent && (source === ANY_SOURCE || source === stray.rank));
    if (!send) continue;
    const difference = send.context === context ? `with tag ${send.tag}` : "on another communicator";
    return `Rank ${send.rank} did send to rank ${rank} (${job.describeSite(send.call.site)}), but ${difference}.`;
  }
  return undefined;
}

function sendHint({ ranks }: Execution, sends: readonly Send[]): string | undefined {
  const unwanted = sends.find(({ peer }) => ranks[peer].ended);
  if (unwanted) return `The message to rank ${unwanted.peer} is never received: if it were buffered, it would leak.`;
  if (!sends.some(({ standard }) => standard)) return undefined;
  return "MPI need not buffer a standard send: it may wait for its receive. Use sendrecv, or post the receive first.";
}

function describeDeadlock(execution: Execution): string[] {
  const { ranks, size, vainPolls } = execution;
  const stuck = ranks.filter(({ ended }) => !ended);
  const ended = ranks.filter((rank) => rank.ended).map(({ rank }) => rank);
  const operations = stuck.flatMap(waitsOf).flatMap(pendingOf);
  const receives = operations.filter(({ kind }) => kind === "receive") as Receive[];
  const hints = [
    ended.length > 0 && `${ended.length === 1 ? `Rank ${ended[0]} has` : `Ranks ${formatRanges(ended)} have`} ended.`,
    strayMessageHint(execution, receives),
    sendHint(execution, operations.filter(({ kind }) => kind === "send") as Send[]),
    operations.some(({ kind }) => kind === "task") &&
      "A collective may hold each rank until all ranks of its communicator have called it, in the same order.",
    vainPolls > 0 && `Polling went on through ${formatCount(vainPolls)} failures, and nothing can arrive.`,
  ];
  return [
    `deadlock: ${plural(stuck.length, "rank waits", "ranks wait")} for ever`,
    tabulateActivities(stuck.flatMap(activitiesOf), size),
    ...hints.filter((hint) => typeof hint === "string"),
  ];
}

function describeLeaks({ exchange, collectives, job, size }: Execution): string[] {
  const activityOf = (operation: Operation & { rank: number }): Activity => {
    const { name, site } = operation.call;
    return { rank: operation.rank, ...waitingFor(name, [operation]), place: job.describeSite(site) };
  };
  const messages = exchange.mailboxes.flatMap((mailbox) => mailbox.unmatched()).filter(({ parent }) => !parent);
  const requests = job.leftoverRequests().map(({ rank, call, description }): Activity => {
    return { rank, peers: [], text: () => description, place: job.describeSite(call.site) };
  });
  const section = (activities: Activity[], noun: string, fault: string): string[] => {
    if (activities.length === 0) return [];
    const byRank = activities.sort((a, b) => a.rank - b.rank);
    return [
      `leak: ${plural(byRank.length, `${noun} was`, `${noun}s were`)} ${fault}`,
      tabulateActivities(byRank, size),
    ];
  };
  const sections = [
    ...section(messages.map(activityOf), "message", "sent but never received"),
    ...section(requests, "request", "never completed by a wait or test"),
    ...section(collectives.incomplete().map(activityOf), "collective call", "not joined by all ranks"),
  ];
  return sections.length > 0 ? sections : ["leak: a collective algorithm sent a message that it never received"];
}

function fillerHint({ job, ranks }: Execution, rank: number | undefined): string[] {
  const pending = ranks[rank ?? -1]?.transfers.findLast((transfer) => transfer.kind === "receive" && transfer.filler);
  if (!pending) return [];
  return [`The buffer of ${job.describeCall(pending.call)} is undefined until its wait, and holds filler bytes here.`];
}

/** What went wrong, and where. */
export function describeFailure(execution: Execution, failure: Failure): string[] {
  switch (failure.kind) {
    case "deadlock":
      return describeDeadlock(execution);
    case "leak":
      return describeLeaks(execution);
    case "exit":
      return [`rank ${failure.rank} exited with code ${failure.code}`];
    case "abort":
      return [`rank ${failure.rank} called abort(${failure.code})`];
    case "exception": {
      const who = failure.rank === undefined ? "a rank" : `rank ${failure.rank}`;
      return [
        `${who} failed: ${execution.launcher.describeError(failure.error)}`,
        ...fillerHint(execution, failure.rank),
      ];
    }
  }
}
