import type { Cause, CauseKind } from "../record/path.ts";
import type { Recording } from "../record/recorder.ts";

export const CAUSE_NAMES: Readonly<Record<CauseKind, string>> = {
  compute: "Computation",
  bandwidth: "Bandwidth",
  latency: "Latency",
  window: "TCP window",
  message: "Messages",
  overhead: "Overhead",
  polling: "Polling",
  idle: "Sleep",
};

/** Causes that have something in common. */
export interface Group<Key> {
  readonly key: Key;
  readonly causes: Cause[];
  seconds: number;
}

/** The costliest group comes first. */
export function groupBy<Key>(causes: Iterable<Cause>, keyOf: (cause: Cause) => Key): Group<Key>[] {
  const groups = new Map<Key, Group<Key>>();
  for (const cause of causes) {
    const key = keyOf(cause);
    const group = groups.get(key) ?? { key, causes: [], seconds: 0 };
    group.causes.push(cause);
    group.seconds += cause.seconds;
    groups.set(key, group);
  }
  return [...groups.values()].sort((a, b) => b.seconds - a.seconds);
}

export function causesByKind({ criticalPath }: Recording): Group<CauseKind>[] {
  return groupBy(criticalPath.causes.values(), (cause) => cause.kind);
}

/** The place in the program where most of these causes' time goes. */
export function mainLabel(causes: readonly Cause[]): number {
  return groupBy(causes, (cause) => cause.label)[0].key;
}

export function secondsOf(causes: readonly Cause[]): number {
  return causes.reduce((sum, cause) => sum + cause.seconds, 0);
}

/** The upper one of an even count. */
export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** Something that the critical path shows, in plain text. */
export interface Finding {
  readonly claim: string;
  readonly evidence: string[];
}
