import { InputError } from "../support/errors.ts";
import { type Block, blockAt } from "./blocks.ts";

/** The numbers from `start` name the hosts from `first`. */
export interface Run extends Block {
  readonly start: number;
}

const RANGE: RegExp = /^\s*(\d{1,15})\s*(?:-\s*(\d{1,15})\s*)?$/;
const CANONICAL_NUMBER: RegExp = /^(0|[1-9]\d*)$/;

function parseRadical(radical: string): Run[] {
  let first = 0;
  return radical.split(",").map((part) => {
    const [, start, end = start] = RANGE.exec(part) ?? [];
    const count = Number(end) - Number(start) + 1;
    if (!(count > 0)) {
      throw new InputError(`radical: "${part.trim().slice(0, 80)}" is not a number or an ascending range`, {
        fix: 'Write it like "0-63" or "1-10,15,20-29".',
      });
    }
    first += count;
    return { first: first - count, count, start: Number(start) };
  });
}

/** The index of the last run that starts at or below `number`, or -1. They are in order of `start`. */
export function lastStartingBy(runs: readonly Run[], number: number): number {
  let low = -1;
  let high = runs.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (runs[middle].start <= number) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The number between a name's prefix and suffix; -1 if there is none. */
export function readNumber(name: string, prefixLength: number, suffix: string): number {
  const digits = name.slice(prefixLength, name.length - suffix.length);
  return name.endsWith(suffix) && CANONICAL_NUMBER.test(digits) ? Number(digits) : -1;
}

/** Names can only be equal if they are so with their numbers left out. */
export function skeleton(name: string): string {
  return name.replace(/\d+/g, "0");
}

/** Whether names with these two prefixes can be equal: the longer one must go on where the other has its number. */
export function canCoincide(a: string, b: string): boolean {
  return a.length > b.length ? canCoincide(b, a) : b.startsWith(a) && /^(\d|$)/.test(b.slice(a.length));
}

/** The names `prefix + number + suffix` of a cluster's hosts or of their links, without a list of them. */
export class NameSeries {
  readonly prefix: string;
  readonly suffix: string;
  readonly count: number;
  readonly ascending: readonly Run[];
  private readonly radical: string;
  private readonly runs: readonly Run[];

  constructor(prefix: string, radical: string, suffix: string) {
    this.prefix = prefix;
    this.suffix = suffix;
    this.radical = radical;
    this.runs = parseRadical(radical);
    this.ascending = this.runs.toSorted((a, b) => a.start - b.start);
    this.count = this.runs.reduce((sum, run) => sum + run.count, 0);
    const repeated = this.ascending.find(
      (run, i, all) => i > 0 && run.start < all[i - 1].start + all[i - 1].count,
    )?.start;
    if (repeated !== undefined) {
      throw new InputError(`radical: duplicate host "${this.spell(repeated)}"`, { fix: "List each number once." });
    }
  }

  /** The same numbers, to name what belongs to each host. */
  withAffixes(prefix: string, suffix: string): NameSeries {
    return new NameSeries(prefix, this.radical, suffix);
  }

  nameAt(index: number): string {
    const run = blockAt(this.runs, index);
    return this.spell(run.start + index - run.first);
  }

  spell(number: number): string {
    return `${this.prefix}${number}${this.suffix}`;
  }

  has(name: string): boolean {
    const number = name.startsWith(this.prefix) ? readNumber(name, this.prefix.length, this.suffix) : -1;
    const run = this.ascending[lastStartingBy(this.ascending, number)];
    return run !== undefined && number < run.start + run.count;
  }

  /** The few names that could be what `name` was meant to be: those with the numbers closest to its own. */
  namesLike(name: string): string[] {
    return (name.match(/\d+/g) ?? ["0"]).slice(0, 8).map((digits) => {
      const { start, count } = this.ascending[Math.max(0, lastStartingBy(this.ascending, Number(digits)))];
      return this.spell(Math.max(start, Math.min(Number(digits), start + count - 1)));
    });
  }

  /** A name that both hold although their affixes differ, as "n1" + 0 is "n" + 10. */
  sharedName(other: NameSeries): string | undefined {
    if (!this.suffix.endsWith(other.suffix) && !other.suffix.endsWith(this.suffix)) return undefined;
    if (skeleton(this.spell(0)) !== skeleton(other.spell(0))) return undefined;
    const [fewer, more] = this.count < other.count ? [this, other] : [other, this];
    for (let i = 0; i < fewer.count; i++) if (more.has(fewer.nameAt(i))) return fewer.nameAt(i);
    return undefined;
  }
}
