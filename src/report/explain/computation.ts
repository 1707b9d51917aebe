import { formatRanges, formatSeconds, significant, withPrefix } from "../../support/format.ts";
import type { Cause } from "../record/path.ts";
import type { Recording } from "../record/recorder.ts";
import { type Finding, groupBy, median, secondsOf } from "./causes.ts";
import { type Names, percent } from "./names.ts";

/** A rank stands out when it takes this many times what is typical. */
const STANDS_OUT = 1.2;
/** Ranks within this factor of each other are alike. */
const ALIKE = 1.1;
/** The headline names a place in the program that has this share of the culprit's computation. */
const MOSTLY = 0.6;

/** What the computation on the critical path says: a few ranks are slow, ranks take turns, or all have much to do. */
export function explainComputation(recording: Recording, names: Names, causes: readonly Cause[]): Finding {
  const times = recording.splits.map((split) => split.compute);
  const longest = times.reduce((a, b) => Math.max(a, b));
  const isSlow = (rank: number): boolean => times[rank] * ALIKE >= longest;
  const slow = [...times.keys()].filter(isSlow);
  const others = [...times.keys()].filter((rank) => !isSlow(rank));
  const theirs = causes.filter((cause) => isSlow(cause.subject));
  const typical = median(others.map((rank) => times[rank]));
  const standsOut = slow.length <= others.length && longest >= STANDS_OUT * typical;
  // What they have beyond the others must be on the path, and outweigh the delays that move from rank to rank.
  const excess = longest - typical;
  const matters = 2 * secondsOf(theirs) >= excess && excess >= secondsOf(causes) - longest;
  if (standsOut && matters) return blame(recording, names, theirs, slow, others);

  const mean = times.reduce((a, b) => a + b) / times.length;
  const share = percent(secondsOf(causes), recording.time);
  const evidence = [`A rank computes for ${formatSeconds(mean)} on average, and ${formatSeconds(longest)} at most.`];
  evidence.push(...whereItGoes(names, causes));
  if (times.length === 1) return { claim: `Computation takes ${share} of the run.`, evidence: evidence.slice(1) };
  if (secondsOf(causes) > STANDS_OUT * longest)
    return {
      claim: `Computation takes ${share} of the critical path, as ranks wait for each other in turn.`,
      evidence,
    };
  const spread = longest <= STANDS_OUT * mean ? "the ranks share it evenly" : "some ranks have less of it than most";
  return { claim: `Computation takes ${share} of the critical path, and ${spread}.`, evidence };
}

function whereItGoes(names: Names, causes: readonly Cause[]): string[] {
  const [{ key, seconds }] = groupBy(causes, (cause) => cause.label);
  const { text } = names.place(key);
  return text ? [`Of that computation on the path, ${percent(seconds, secondsOf(causes))} is ${text}.`] : [];
}

function blame(recording: Recording, names: Names, causes: Cause[], slow: number[], others: number[]): Finding {
  const { splits, time } = recording;
  const rank = groupBy(causes, (cause) => cause.subject)[0].key;
  const [who, holds, whose] =
    slow.length === 1
      ? [`Rank ${rank} on ${names.host(rank)}`, "holds", "its"]
      : [`Ranks ${formatRanges(slow, 4)}`, "hold", "their"];
  const [main] = groupBy(causes, (cause) => cause.label);
  const { text } = names.place(main.key);
  const inOnePlace = text !== "" && main.seconds >= MOSTLY * secondsOf(causes);
  const computation = `${whose} computation ${inOnePlace ? text : ""}`.trim();
  const share = percent(inOnePlace ? main.seconds : secondsOf(causes), time);
  const typical = median(others.map((other) => splits[other].compute));
  const waiting = median(others.map((other) => splits[other].waiting));
  return {
    claim: `${who} ${holds} the run back: ${computation} takes ${share} of the critical path.`,
    evidence: [
      `Rank ${rank} computes for ${formatSeconds(splits[rank].compute)} in all. A typical other rank computes for ` +
        `${formatSeconds(typical)} and waits for ${formatSeconds(waiting)}.`,
      ...reasons(recording, names, rank, others),
      ...(inOnePlace ? [] : whereItGoes(names, causes)),
    ],
  };
}

/** Why a rank computes longer: it has more to do, or does it more slowly. */
function reasons({ run, ranks, splits }: Recording, names: Names, rank: number, others: number[]): string[] {
  const { platform, placement } = run;
  const found: string[] = [];
  const work = median(others.map((other) => ranks[other].flops));
  if (work > 0 && ranks[rank].flops >= ALIKE * work)
    found.push(`It has ${significant(ranks[rank].flops / work, 2)} times the work of a typical rank.`);
  const { speed, cores } = platform.host(placement[rank]);
  const usual = median(others.map((other) => platform.host(placement[other]).speed));
  if (usual >= ALIKE * speed)
    found.push(`Its host runs at ${withPrefix(speed, "f")}, and a typical one at ${withPrefix(usual, "f")}.`);
  if (speed * splits[rank].compute >= ALIKE * ranks[rank].flops) {
    const tenants = placement.filter((host) => host === placement[rank]).length;
    const why = tenants > cores ? `has ${tenants} ranks for ${cores === 1 ? "1 core" : `${cores} cores`}` : "is loaded";
    found.push(
      `It gets ${percent(ranks[rank].flops, speed * splits[rank].compute)} of a core: ${names.host(rank)} ${why}.`,
    );
  }
  return found;
}
