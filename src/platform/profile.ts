import { InputError, type InputErrorDetails, type Notify } from "../support/errors.ts";
import type { ProfileKind, ProfileOptions } from "./options.ts";
import type { Profile } from "./platform.ts";

type ProfilePoint = Profile["points"][number];

export interface ProfileText {
  readonly text: string;
  readonly kind: ProfileKind;
  readonly file: string;
  /** Of the text's first line in `file`. */
  readonly line: number;
  /** The `periodicity` of a `<trace>`. */
  readonly periodicity?: number;
}

const NUMBER: RegExp = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const STOCHASTIC: RegExp = /^(STOCHASTIC|DET|NORM|NORMAL|GAUSS|GAUSSIAN|EXP|EXPONENTIAL|UNIF|UNIFORM)$/i;
const FORMS = "A line is TIME VALUE, PERIODICITY SECONDS or LOOPAFTER SECONDS, in plain numbers such as 1.5 or 2e7.";

/** What is wrong with a point, and what to do about it. */
function pointFault({ time, value }: ProfilePoint, previous: number, kind: ProfileKind): [string, string] | undefined {
  if (!Number.isFinite(time) || !Number.isFinite(value))
    return ["a point needs a time and a value", "Give two numbers."];
  if (time < 0) return [`the time ${time} is negative`, "Times are seconds from the start."];
  if (time < previous) return [`the time ${time} comes after ${previous}`, "Sort the points by time."];
  if (kind === "bandwidth" && value <= 0) {
    return [`a bandwidth must be above zero, not ${value}`, "To turn a link off, use a state profile."];
  }
  // Older state profiles say "off" with -1.
  return value < 0 && !kind.endsWith("state") ? [`the ${kind} ${value} is negative`, "Use 0 or more."] : undefined;
}

/** A copy that holds what Profile promises. */
export function checkedProfile({ points, period }: ProfileOptions, kind: ProfileKind): Profile {
  if (!Array.isArray(points)) {
    throw new InputError(`a ${kind} profile needs points`, { fix: "Write { points: [{ time: 0, value: 1 }] }." });
  }
  let last = 0;
  for (const point of points) {
    const fault = pointFault(point ?? {}, last, kind);
    if (fault) throw new InputError(`${kind} profile: ${fault[0]}`, { fix: fault[1] });
    last = point.time;
  }
  if (period !== undefined && !(period > 0 && period >= last && Number.isFinite(period))) {
    throw new InputError(`${kind} profile: a period of ${period} s does not hold its points`, {
      fix: `Make it above zero, and at least ${last}.`,
    });
  }
  const isState = kind.endsWith("state");
  return {
    points: points.map(({ time, value }) => ({ time, value: isState ? Number(value > 0) : value })),
    period: points.length > 0 ? period : undefined,
  };
}

/** Reads SimGrid's format. PERIODICITY is the whole period; LOOPAFTER is the pause after the last point. */
export function parseProfile({ text, kind, file, line, periodicity }: ProfileText, notify: Notify): Profile {
  const points: ProfilePoint[] = [];
  const repeat: { PERIODICITY?: number; LOOPAFTER?: number } = { PERIODICITY: periodicity };
  for (const [i, row] of text.split("\n").entries()) {
    const content = row.split(/[#%]/, 1)[0].trim();
    if (content === "") continue;
    const place = { file, line: line + i };
    const [first, value] = parseRow(content, place);
    if (typeof first === "string") repeat[first] = value;
    else {
      const fault = pointFault({ time: first, value }, points.at(-1)?.time ?? 0, kind);
      if (fault) throw new InputError(fault[0], { ...place, fix: fault[1] });
      points.push({ time: first, value });
    }
  }
  if (points.length === 0) {
    notify(`${file}: this profile has no points, so it changes nothing`);
    return { points };
  }
  const last = points.at(-1)?.time ?? 0;
  const { PERIODICITY: period = 0, LOOPAFTER: pause } = repeat;
  if (period <= 0) return { points, period: pause === undefined || last + pause === 0 ? undefined : last + pause };
  if (pause) throw new InputError("this profile has both a periodicity and LOOPAFTER", { file, fix: "Keep one." });
  if (period >= last) return { points, period };
  notify(`${file}: the periodicity ${period} ends before the last point, so it is read the old way, as LOOPAFTER`);
  return { points, period: last + period };
}

function parseRow(row: string, place: InputErrorDetails): ["PERIODICITY" | "LOOPAFTER" | number, number] {
  const words = row.split(/\s+/);
  if (words.some((word) => STOCHASTIC.test(word))) {
    throw new InputError("stochastic profiles are not supported", {
      ...place,
      fix: "Draw the points beforehand and list them, or compute them in a TypeScript platform.",
    });
  }
  const [first, value] = [words[0].toUpperCase(), Number(words[1])];
  if (words.length === 2 && NUMBER.test(words[1]) && Number.isFinite(value)) {
    if (first === "PERIODICITY" || (first === "LOOPAFTER" && value >= 0)) return [first, value];
    if (NUMBER.test(first)) return [Number(first), value];
  }
  throw new InputError(`cannot read "${row.slice(0, 80)}"`, { ...place, fix: FORMS });
}
