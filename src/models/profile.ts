import type { Profile } from "../platform/platform.ts";

/** A profile's points, repeats included, are numbered from 0. This is the time of one, or Infinity past the last. */
function timeOf({ points, period }: Profile, number: number): number {
  if (number < points.length) return points[number].time;
  if (!period || points.length === 0) return Number.POSITIVE_INFINITY;
  return Math.floor(number / points.length) * period + points[number % points.length].time;
}

/** How many points have come by `time`. */
function countUntil(profile: Profile, time: number): number {
  const { points, period } = profile;
  let low = 0;
  let high = period ? (Math.floor(time / period) + 2) * points.length : points.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (timeOf(profile, middle) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function valueAt(profile: Profile | undefined, time: number, nominal: number): number {
  if (!profile) return nominal;
  const count = countUntil(profile, time);
  return count === 0 ? nominal : profile.points[(count - 1) % profile.points.length].value;
}

/** The first time after `time` at which the profile sets a value, or Infinity. */
export function nextChange(profile: Profile | undefined, time: number): number {
  return profile ? timeOf(profile, countUntil(profile, time)) : Number.POSITIVE_INFINITY;
}

export function isOff(state: Profile | undefined, time: number): boolean {
  return valueAt(state, time, 1) <= 0;
}

/** The first time after `time` at which a state profile turns its resource off, or Infinity. */
export function nextFailure(state: Profile, time: number): number {
  const first = countUntil(state, time);
  for (let number = first; number < first + state.points.length; number++) {
    if (state.points[number % state.points.length].value <= 0) return timeOf(state, number);
  }
  return Number.POSITIVE_INFINITY;
}

/** When a resource that is off at `time` went off. */
export function offSince(state: Profile, time: number): number {
  const last = countUntil(state, time) - 1;
  let number = last;
  const earliest = Math.max(0, last - state.points.length);
  while (number > earliest && state.points[(number - 1) % state.points.length].value <= 0) number--;
  return timeOf(state, number);
}

/** A host or link that went off. */
export interface Outage {
  readonly kind: "host" | "link";
  readonly name: string;
  readonly time: number;
}
