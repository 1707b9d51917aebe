import { formatBytes, formatSeconds, plural, withPrefix } from "../../support/format.ts";
import type { LinkLoad } from "../record/link-loads.ts";
import type { Cause } from "../record/path.ts";
import type { Recording } from "../record/recorder.ts";
import { type Finding, groupBy, mainLabel, median, secondsOf } from "./causes.ts";
import { type Names, percent } from "./names.ts";

/** A link stands out when nearly all others are better by this factor. */
const STANDS_OUT = 1.5;
const MOST_CULPRITS = 4;

/** The few links that are far worse than the rest, and account for most of some causes. */
interface Culprits {
  /** The costliest of them. */
  readonly link: LinkLoad;
  /** "Link a" or "Links a and b", with the verb. */
  readonly holdBack: string;
  readonly their: string;
  readonly seconds: number;
  /** The badness of a typical other link; undefined if there is none. */
  readonly typical: number | undefined;
}

export function usedLinks({ network }: Recording): LinkLoad[] {
  return [...(network?.links.values() ?? [])].filter((link) => link.messages > 0 || link.busySeconds > 0);
}

function findCulprits(
  recording: Recording,
  names: Names,
  causes: readonly Cause[],
  badness: (link: LinkLoad) => number,
): Culprits | undefined {
  const byLink = groupBy(causes, (cause) => recording.network?.links.get(cause.subject));
  const link = byLink[0].key;
  if (!link) return undefined;
  const isAsBad = (other: LinkLoad): boolean => STANDS_OUT * badness(other) > badness(link);
  const used = usedLinks(recording);
  const better = used.filter((other) => other.messages > 0 && !isAsBad(other));
  const asBad = used.filter(isAsBad).length;
  const few = better.length === 0 ? asBad === 1 : asBad <= Math.min(MOST_CULPRITS, better.length);
  const guilty = byLink.filter(({ key, seconds }) => key && isAsBad(key) && 10 * seconds >= byLink[0].seconds);
  const seconds = guilty.reduce((sum, group) => sum + group.seconds, 0);
  if (!few || 2 * seconds < secondsOf(causes)) return undefined;
  const named = guilty.map((group) => names.link(group.causes[0].subject)).sort();
  const last = named.pop();
  const [holdBack, their] =
    named.length === 0
      ? [`Link ${last} holds the run back`, "its"]
      : [`Links ${named.join(", ")} and ${last} hold the run back`, "their"];
  return { link, holdBack, their, seconds, typical: better.length > 0 ? median(better.map(badness)) : undefined };
}

export function mainCall(names: Names, causes: readonly Cause[]): string[] {
  const label = mainLabel(causes);
  const share = percent(secondsOf(causes.filter((cause) => cause.label === label)), secondsOf(causes));
  const origin = names.origin(label);
  return origin ? [`Of that time, ${share} comes from ${origin}.`] : [];
}

function rate(bytesPerSecond: number): string {
  return withPrefix(bytesPerSecond, "B/s");
}

export function explainBandwidth(recording: Recording, names: Names, causes: readonly Cause[]): Finding {
  const { time } = recording;
  const narrow = findCulprits(recording, names, causes, (link) => 1 / link.spec.bandwidth);
  const culprits = narrow ?? findCulprits(recording, names, causes, (link) => link.busySeconds);
  if (!culprits) {
    const links = groupBy(causes, (cause) => recording.network?.links.get(cause.subject)?.spec.bandwidth);
    const [{ key: bandwidth, seconds }] = links;
    const mostly = `Links of ${rate(bandwidth ?? 0)} set the pace for ${percent(seconds, secondsOf(causes))} of it.`;
    return {
      claim: `Bandwidth takes ${percent(secondsOf(causes), time)} of the critical path, and no single link stands out.`,
      evidence: [...(bandwidth === undefined ? [] : [mostly]), ...mainCall(names, causes)],
    };
  }
  const { link, holdBack, their, seconds, typical } = culprits;
  const name = names.link(link.id);
  const carried = `carried ${formatBytes(link.bytes)} in ${plural(link.messages, "message")}`;
  const evidence = [`${name} ${carried}, using ${percent(Math.min(link.busySeconds, time), time)} of its capacity.`];
  if (typical !== undefined) {
    evidence.push(
      narrow
        ? `It has ${rate(link.spec.bandwidth)}, where a typical other link in use has ${rate(1 / typical)}.`
        : `It has ${rate(link.spec.bandwidth)}. A typical other link in use runs at ${percent(typical, time)} of its capacity.`,
    );
  }
  return {
    claim: `${holdBack}: ${their} bandwidth takes ${percent(seconds, time)} of the critical path.`,
    evidence: [...evidence, ...mainCall(names, causes)],
  };
}

export function explainLatency(recording: Recording, names: Names, causes: readonly Cause[]): Finding {
  const { time, criticalPath } = recording;
  const each = formatSeconds(secondsOf(causes) / criticalPath.messages);
  const evidence = [
    `The path has ${plural(criticalPath.messages, "message")} in a row, with ${each} of latency each on average.`,
    ...mainCall(names, causes),
  ];
  const culprits = findCulprits(recording, names, causes, (link) => link.spec.latency);
  if (!culprits) {
    const share = percent(secondsOf(causes), time);
    return { claim: `Latency takes ${share} of the critical path, and no single link stands out.`, evidence };
  }
  const { link, holdBack, their, seconds, typical } = culprits;
  const usual = typical === undefined ? "" : `, where a typical other link in use has ${formatSeconds(typical)}`;
  return {
    claim: `${holdBack}: ${their} latency takes ${percent(seconds, time)} of the critical path.`,
    evidence: [`${names.link(link.id)} has a latency of ${formatSeconds(link.spec.latency)}${usual}.`, ...evidence],
  };
}

export function explainWindow(recording: Recording, names: Names, causes: readonly Cause[]): Finding {
  const culprits = findCulprits(recording, names, causes, (link) => link.spec.latency);
  const window = formatBytes(recording.run.settings["network/TCP-gamma"]);
  const evidence = [
    `A message moves at most ${window} (network/TCP-gamma) a round trip, which is less than its links could carry.`,
    ...mainCall(names, causes),
  ];
  const share = `takes ${percent(culprits?.seconds ?? secondsOf(causes), recording.time)} of the critical path`;
  if (!culprits) return { claim: `The TCP window ${share}.`, evidence };
  return { claim: `${culprits.holdBack}: the TCP window over ${culprits.their} latency ${share}.`, evidence };
}
