import { InputError } from "../support/errors.ts";
import { type Block, blockAt } from "./blocks.ts";

/** The numbers from `start` name the hosts from `first`. */
interface Run extends Block {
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

/** A number that two of the runs share. They are in order of `start`. */
function repeatedNumber(runs: readonly Run[]): number | undefined {
  return runs.find((run, i) => i > 0 && run.start < runs[i - 1].start + runs[i - 1].count)?.start;
}

const byStart = (a: Run, b: Run): number => a.start - b.start;

/** Whether names with these two prefixes can be equal: the longer one must go on where the other has its number. */
function canCoincide(a: string, b: string): boolean {
  return a.length > b.length ? canCoincide(b, a) : b.startsWith(a) && /^(\d|$)/.test(b.slice(a.length));
}

/** The names `prefix + number + suffix` of a cluster's hosts, without a list of them. */
export class HostNames {
  readonly prefix: string;
  readonly suffix: string;
  readonly count: number;
  private readonly radical: string;
  private readonly runs: readonly Run[];
  private readonly ascending: readonly Run[];

  constructor(prefix: string, radical: string, suffix: string) {
    this.prefix = prefix;
    this.suffix = suffix;
    this.radical = radical;
    this.runs = parseRadical(radical);
    this.ascending = this.runs.toSorted(byStart);
    this.count = this.runs.reduce((sum, run) => sum + run.count, 0);
    const repeated = repeatedNumber(this.ascending);
    if (repeated !== undefined) {
      throw new InputError(`radical: duplicate host "${this.spell(repeated)}"`, { fix: "List each number once." });
    }
  }

  /** The same numbers, to name what belongs to each host. */
  withAffixes(prefix: string, suffix: string): HostNames {
    return new HostNames(prefix, this.radical, suffix);
  }

  nameAt(index: number): string {
    const run = blockAt(this.runs, index);
    return this.spell(run.start + index - run.first);
  }

  indexOf(name: string): number | undefined {
    if (!name.startsWith(this.prefix) || !name.endsWith(this.suffix)) return undefined;
    const digits = name.slice(this.prefix.length, name.length - this.suffix.length);
    if (!CANONICAL_NUMBER.test(digits)) return undefined;
    const number = Number(digits);
    const run = this.runNear(number);
    return number >= run.start && number < run.start + run.count ? run.first + number - run.start : undefined;
  }

  /** The few names that could be what `name` was meant to be: those with the numbers closest to its own. */
  namesLike(name: string): string[] {
    return (name.match(/\d+/g) ?? ["0"]).slice(0, 8).map((digits) => {
      const { start, count } = this.runNear(Number(digits));
      return this.spell(Math.max(start, Math.min(Number(digits), start + count - 1)));
    });
  }

  /** A name that both sets hold. */
  sharedName(other: HostNames): string | undefined {
    if (!canCoincide(this.prefix, other.prefix)) return undefined;
    if (this.prefix === other.prefix && this.suffix === other.suffix) {
      const repeated = repeatedNumber([...this.ascending, ...other.ascending].sort(byStart));
      return repeated === undefined ? undefined : this.spell(repeated);
    }
    if (!this.suffix.endsWith(other.suffix) && !other.suffix.endsWith(this.suffix)) return undefined;
    if (this.spell(0).replace(/\d+/g, "0") !== other.spell(0).replace(/\d+/g, "0")) return undefined;
    const [fewer, more] = this.count < other.count ? [this, other] : [other, this];
    for (let i = 0; i < fewer.count; i++) if (more.indexOf(fewer.nameAt(i)) !== undefined) return fewer.nameAt(i);
    return undefined;
  }

  private spell(number: number): string {
    return `${this.prefix}${number}${this.suffix}`;
  }

  /** The last run that starts at or below `number`, or else the first. */
  private runNear(number: number): Run {
    let [low, high] = [0, this.ascending.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.ascending[middle].start <= number) low = middle;
      else high = middle - 1;
    }
    return this.ascending[low];
  }
}
