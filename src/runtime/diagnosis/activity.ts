import { ANY_SOURCE, ANY_TAG, type Operation, type Transfer } from "../../mpi/operation.ts";
import { formatBytes, formatRanges, formatTable, plural } from "../../support/format.ts";
import type { ObservedTask } from "../listener.ts";

/** What one rank is doing, for telling the user. */
export interface Activity {
  readonly rank: number;
  readonly host?: string;
  /** The ranks that `text` names. */
  readonly peers: readonly number[];
  /** Such as "send(to 1, tag 42, 800 kB)", given how to write each of `peers`. */
  text(peers: readonly string[]): string;
  /** The source line. */
  readonly place: string;
}

const MOST_OPERATIONS = 4;
const MOST_ROWS = 24;
/** Up to this many ranks that differ only in their peers still get a line each. */
const LISTED_SINGLY = 4;

export function describeEnvelope(direction: "to" | "from", peer: string, tag: number, context: number): string {
  return `${direction} ${peer}, ${tag === ANY_TAG ? "any tag" : `tag ${tag}`}${context === 0 ? "" : ", other communicator"}`;
}

function describeOperation(operation: Operation, peer: string): string {
  if (operation.kind === "task") {
    const { root, context, size } = (operation as ObservedTask).task.outline();
    return [root === undefined ? "" : `root ${root}`, context === 0 ? "" : `among ${size}`].filter(Boolean).join(", ");
  }
  const { kind, tag, context, bytes } = operation as Transfer;
  if (kind === "receive") return describeEnvelope("from", peer, tag, context);
  return `${describeEnvelope("to", peer, tag, context)}, ${formatBytes(bytes)}`;
}

/** The part of an Activity for a call that waits for these operations. */
export function waitingFor(callName: string, pending: readonly Operation[]): Pick<Activity, "peers" | "text"> {
  const shown = pending.slice(0, MOST_OPERATIONS);
  const more = pending.length > shown.length ? [`${pending.length - shown.length} more`] : [];
  return {
    peers: shown.map((operation) => (operation.kind === "task" ? ANY_SOURCE : (operation as Transfer).peer)),
    text(peers: readonly string[]): string {
      const parts = shown.map((operation, i) => {
        const details = describeOperation(operation, peers[i]);
        return operation.call.name === callName ? details : `${operation.call.name}(${details})`;
      });
      return `${callName}(${[...parts, ...more].join("; ")})`;
    },
  };
}

function namePeer(peer: number): string {
  return peer === ANY_SOURCE ? "any rank" : String(peer);
}

/** One name for a peer of every rank of a group: the same rank, or the same distance around the ring. */
function commonPeer(group: readonly Activity[], index: number, size: number): string | undefined {
  const [first] = group;
  if (group.every(({ peers }) => peers[index] === first.peers[index])) return namePeer(first.peers[index]);
  const distanceOf = ({ rank, peers }: Activity): number =>
    peers[index] === ANY_SOURCE ? Number.NaN : (peers[index] - rank + size) % size;
  const distance = distanceOf(first);
  if (group.length <= LISTED_SINGLY || !group.every((activity) => distanceOf(activity) === distance)) return undefined;
  if (distance === 0) return "itself";
  return distance <= size / 2 ? `rank+${distance}` : `rank-${size - distance}`;
}

function rowOf(activity: Activity): string[] {
  const { rank, host, peers, place } = activity;
  return [`rank ${rank}${host === undefined ? "" : ` on ${host}`}`, activity.text(peers.map(namePeer)), place];
}

function rowsOf(group: readonly Activity[], size: number): string[][] {
  const [first] = group;
  const label = (members: readonly Activity[]): string => `ranks ${formatRanges(members.map(({ rank }) => rank))}`;
  const peers = first.peers.map((_, index) => commonPeer(group, index, size));
  if (group.length > 1 && !peers.includes(undefined))
    return [[label(group), first.text(peers as string[]), first.place]];
  if (group.length <= LISTED_SINGLY) return group.map(rowOf);
  const rest = group.slice(2);
  const text = first.text(peers.map((peer) => peer ?? "another rank"));
  return [...group.slice(0, 2).map(rowOf), [label(rest), text, first.place]];
}

/** A line for each rank, or for each group of ranks that do alike. Activities come by ascending rank. */
export function tabulateActivities(activities: Iterable<Activity>, size: number): string {
  const groups = new Map<string, Activity[]>();
  for (const activity of activities) {
    const text = activity.text(activity.peers.map(() => ""));
    const key = `${text}\n${activity.place}`;
    const group = groups.get(key);
    if (group) group.push(activity);
    else groups.set(key, [activity]);
  }
  const all = [...groups.values()];
  const table = formatTable(
    all.slice(0, MOST_ROWS).flatMap((group) => rowsOf(group, size)),
    "  ",
  );
  const hidden = all.slice(MOST_ROWS).reduce((sum, group) => sum + group.length, 0);
  return hidden === 0 ? table : `${table}\n  and ${plural(hidden, "more call")}`;
}
