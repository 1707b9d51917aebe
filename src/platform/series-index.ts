import { canCoincide, lastStartingBy, type NameSeries, type Run, readNumber } from "./name-series.ts";

/** The numbers in use between one prefix and one suffix. */
interface Family<T> {
  readonly suffix: string;
  readonly members: NameSeries[];
  /** In order of `start`. */
  readonly runs: (Run & { readonly owner: T })[];
}

/** Finds the series of numbered names that holds a name, in a time that does not grow with their number. */
export class SeriesIndex<T> {
  private readonly familiesByPrefix: Map<string, Family<T>[]> = new Map();
  private readonly prefixLengths: Set<number> = new Set();

  add(names: NameSeries, owner: T): void {
    const { prefix, suffix } = names;
    const families = this.familiesByPrefix.get(prefix) ?? [];
    const family = families.find((each) => each.suffix === suffix) ?? { suffix, members: [], runs: [] };
    if (family.members.push(names) === 1) families.push(family);
    for (const run of names.ascending)
      family.runs.splice(lastStartingBy(family.runs, run.start) + 1, 0, { ...run, owner });
    this.familiesByPrefix.set(prefix, families);
    this.prefixLengths.add(prefix.length);
  }

  /** The owner of the series, and the name's index in it. */
  find(name: string): [owner: T, index: number] | undefined {
    for (const length of this.prefixLengths) {
      for (const { suffix, runs } of this.familiesByPrefix.get(name.slice(0, length)) ?? []) {
        const number = readNumber(name, length, suffix);
        const run = runs[lastStartingBy(runs, number)];
        if (run && number < run.start + run.count) return [run.owner, run.first + number - run.start];
      }
    }
    return undefined;
  }

  /** One of `names` that a series already holds. */
  firstAmong(names: NameSeries): string | undefined {
    for (const [prefix, families] of this.familiesByPrefix) {
      if (!canCoincide(prefix, names.prefix)) continue;
      for (const { suffix, members, runs } of families) {
        const isSame = prefix === names.prefix && suffix === names.suffix;
        const shared = isSame ? firstOverlap(names, runs) : members.map((each) => names.sharedName(each)).find(Boolean);
        if (shared !== undefined) return shared;
      }
    }
    return undefined;
  }
}

function firstOverlap(names: NameSeries, taken: readonly Run[]): string | undefined {
  for (const { start, count } of names.ascending) {
    const run = taken[lastStartingBy(taken, start + count - 1)];
    if (run && run.start + run.count > start) return names.spell(Math.max(start, run.start));
  }
  return undefined;
}
