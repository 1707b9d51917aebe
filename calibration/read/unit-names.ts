export const MICROSECOND = 1e-6;

const TIME_UNITS: readonly (readonly [pattern: RegExp, seconds: number])[] = [
  [/^(ns|nsecs?|nanos|nanosec(ond)?s?)$/i, 1e-9],
  [/^([uµμ](s|secs?)|micros|microsec(ond)?s?)$/i, MICROSECOND],
  [/^(ms|msecs?|millis|millisec(ond)?s?)$/i, 1e-3],
  [/^(s|secs?|seconds?)$/i, 1],
];

/** Seconds in the unit of this name. */
export function timeUnit(name: string): number | undefined {
  return TIME_UNITS.find(([pattern]) => pattern.test(name))?.[1];
}

/** Bytes in the unit of this name. A bare K, M or G is binary, as in the benchmarks' own flags. */
export function sizeUnit(name: string): number | undefined {
  if (/^(b|bytes?)$/i.test(name)) return 1;
  const [, prefix, binary, bytes] = /^([kmg])(i)?(b|bytes?)?$/i.exec(name) ?? [];
  if (prefix === undefined) return undefined;
  return (bytes && !binary ? 1000 : 1024) ** ("kmg".indexOf(prefix.toLowerCase()) + 1);
}

/** The words of a heading such as `t[usec]`, `time_us` or `latencyMs`. */
export function wordsOf(heading: string): string[] {
  return heading.replace(/([a-z]{3})(?=[A-Z])/g, "$1 ").match(/\p{L}+/gu) ?? [];
}

export function unitIn(heading: string, unitOf: (name: string) => number | undefined): number | undefined {
  return wordsOf(heading)
    .map(unitOf)
    .findLast((unit) => unit !== undefined);
}

/** Whether a heading speaks of round trips or of one-way times; undefined if of neither. */
export function saysRoundTrip(heading: string): boolean | undefined {
  const words = wordsOf(heading).join(" ");
  const roundTrip = /\b(round ?trips?|rtt|two ?way)\b/i.test(words);
  if (/\bone ?way\b/i.test(words) || (roundTrip && /\bhalf|\/ ?2\b/i.test(heading))) return false;
  return roundTrip || undefined;
}
