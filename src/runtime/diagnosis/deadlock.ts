import type { Settings } from "../../config/table.ts";
import { ANY_SOURCE, type Operation } from "../../mpi/operation.ts";
import { formatBytes, formatRanges, plural, significant } from "../../support/format.ts";
import { Receive, Send } from "../simulator/operations.ts";
import type { Simulation } from "../simulator/simulation.ts";
import { TaskRun } from "../simulator/task-run.ts";
import { operationsOf } from "../simulator/wait.ts";
import { describeRanks, pendingOperations } from "./ranks.ts";

/** The messages that a blocked operation hangs on: itself, or a collective's present step. */
function transfersOf(operation: Operation): (Send | Receive)[] {
  const operations = operation instanceof TaskRun ? operationsOf(operation.awaited) : [operation];
  return operations.filter(({ state }) => state === "pending") as (Send | Receive)[];
}

function strayMessageHint({ transport, job }: Simulation, receives: readonly Receive[]): string | undefined {
  for (const receive of new Map(receives.map((each) => [each.rank, each])).values()) {
    for (const send of transport.unexpected(receive.rank)) {
      if (send.parent || (receive.peer !== ANY_SOURCE && receive.peer !== send.rank)) continue;
      const difference = send.context === receive.context ? `with tag ${send.tag}` : "on another communicator";
      const sent = `Rank ${send.rank} did send to rank ${receive.rank} (${job.describeSite(send.call.site)})`;
      return `${sent}, but ${difference}. Source, tag and communicator must all match.`;
    }
  }
  return undefined;
}

function endedPeerHint({ ranks }: Simulation, transfers: readonly (Send | Receive)[]): string | undefined {
  const wildcard = transfers.some(({ peer }) => peer === ANY_SOURCE);
  const peers = wildcard ? ranks.map(({ rank }) => rank) : [...new Set(transfers.map(({ peer }) => peer))];
  const ended = peers.filter((peer) => ranks[peer].ended).sort((a, b) => a - b);
  if (ended.length === 0) return undefined;
  return `${ended.length === 1 ? `Rank ${ended[0]} has` : `Ranks ${formatRanges(ended)} have`} already ended.`;
}

function sendHint(sends: readonly Send[], settings: Settings): string | undefined {
  if (sends.length === 0) return undefined;
  if (sends[0].mode.endsWith("synchronous")) return "A synchronous send waits for its receive. Use sendrecv or isend.";
  const logGops = settings["network/model"] === "LogGOPS";
  const limit = logGops ? settings["loggops/S"] + 1 : settings["smpi/send-is-detached-thresh"];
  const size = limit > 0 && limit % 1024 === 0 ? `${limit / 1024} KiB` : formatBytes(limit);
  const fix = sends[0].mode === "standard" ? "Use sendrecv or isend." : "Post the receive before waiting.";
  return `A send of ${size} or more waits for its receive. ${fix}`;
}

/** Who is stuck where, and the likeliest reasons. */
export function describeDeadlock(simulation: Simulation, settings: Settings): string {
  const stuck = simulation.ranks.filter((rank) => !rank.ended);
  const operations = stuck.flatMap((rank) => rank.waits().flatMap(pendingOperations));
  const transfers = operations.flatMap(transfersOf);
  const sends = operations.filter((operation) => operation instanceof Send);
  const receives = operations.filter((operation) => operation instanceof Receive);
  const stray = strayMessageHint(simulation, receives);
  const ended = endedPeerHint(simulation, transfers);
  const onlyReceives = receives.length > 0 && receives.length === operations.length && !stray && !ended;
  const hints = [
    stray ?? sendHint(sends, settings),
    ended,
    onlyReceives && "Every rank receives before any sends. Let one send first, or use sendrecv or irecv.",
    operations.some(({ kind }) => kind === "task") &&
      "A collective needs every rank of its communicator to call it, in the same order.",
  ];
  const mutual = stuck.length > 1 && transfers.length > 0 && !ended;
  const waiting = mutual ? "wait on each other" : `${stuck.length === 1 ? "waits" : "wait"} for ever`;
  const headline = `deadlock at ${significant(simulation.clock.now)} s: ${plural(stuck.length, "rank")} ${waiting}`;
  return [headline, describeRanks(simulation), ...hints].filter(Boolean).join("\n");
}
