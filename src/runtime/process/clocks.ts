import type { RankScope } from "./rank-scope.ts";

/** What `Date` shows when the job begins. It is fixed, so that two runs print the same. */
const EPOCH_MILLISECONDS: number = Date.UTC(2000, 0, 1);

interface TimelineEntry {
  readonly name: string;
  readonly entryType: "mark" | "measure";
  readonly startTime: number;
  readonly duration: number;
}

type Moment = string | number;

function nanoseconds({ control }: RankScope): number {
  return Math.round(control.readClock() * 1e9);
}

/** A `Date` that makes ordinary dates, and takes the present from the rank's clock. */
export function createDate(scope: RankScope): unknown {
  const now = (): number => EPOCH_MILLISECONDS + Math.floor(nanoseconds(scope) / 1e6);
  function RankDate(...args: unknown[]): unknown {
    if (!new.target) return new Date(now()).toString();
    return Reflect.construct(Date, args.length > 0 ? args : [now()], new.target === RankDate ? Date : new.target);
  }
  Object.defineProperty(RankDate, "name", { value: "Date" });
  return Object.assign(RankDate, { prototype: Date.prototype, now, parse: Date.parse, UTC: Date.UTC });
}

export function createHrtime(scope: RankScope): NodeJS.HRTime {
  const hrtime = ([seconds, nanos]: [number, number] = [0, 0]): [number, number] => {
    const elapsed = nanoseconds(scope) - (seconds * 1e9 + nanos);
    return [Math.floor(elapsed / 1e9), elapsed - Math.floor(elapsed / 1e9) * 1e9];
  };
  return Object.assign(hrtime, { bigint: (): bigint => BigInt(nanoseconds(scope)) });
}

/** `performance`, with its marks and measures. */
export function createPerformance({ control }: RankScope): object {
  let entries: TimelineEntry[] = [];
  const now = (): number => control.readClock() * 1e3;
  const add = (entry: TimelineEntry): TimelineEntry => entries[entries.push(entry) - 1];
  const matching = (type?: string, name?: string): TimelineEntry[] =>
    entries.filter((entry) => entry.entryType === (type ?? entry.entryType) && entry.name === (name ?? entry.name));
  const clear = (type: string, name?: string): void => {
    const cleared = new Set(matching(type, name));
    entries = entries.filter((entry) => !cleared.has(entry));
  };
  const timeOf = (moment: Moment): number => {
    if (typeof moment === "number") return moment;
    const mark = entries.findLast((entry) => entry.entryType === "mark" && entry.name === moment);
    if (!mark) throw new SyntaxError(`The "${moment}" performance mark has not been set`);
    return mark.startTime;
  };
  const measure = (name: string, from: Moment | { start?: Moment; end?: Moment } = 0, to?: Moment): TimelineEntry => {
    const { start = 0, end = now() } = typeof from === "object" ? from : { start: from, end: to };
    return add({ name, entryType: "measure", startTime: timeOf(start), duration: timeOf(end) - timeOf(start) });
  };
  return {
    timeOrigin: EPOCH_MILLISECONDS,
    now,
    mark: (name: string, options?: { startTime?: number }): TimelineEntry =>
      add({ name, entryType: "mark", startTime: options?.startTime ?? now(), duration: 0 }),
    measure,
    getEntries: (): TimelineEntry[] => matching(),
    getEntriesByType: (type: string): TimelineEntry[] => matching(type),
    getEntriesByName: (name: string, type?: string): TimelineEntry[] => matching(type, name),
    clearMarks: (name?: string): void => clear("mark", name),
    clearMeasures: (name?: string): void => clear("measure", name),
  };
}
