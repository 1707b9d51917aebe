export interface Stretch {
  start: number;
  end: number;
  /** The seconds of it that count; less than its length once it stands for several. */
  seconds: number;
  label: number;
}

/** The label of a stretch that has none yet. */
export const UNLABELLED = -1;

/** After coarsening, about this share of the capacity is taken. */
const REFILL = 0.6;
/** The share of the capacity that stays exact at the end, where messages still under way will fall. */
const KEPT_EXACT = 0.1;

/** Disjoint stretches of one rank's time, in order. Past its capacity, it merges neighbours and keeps their sum. */
export class Track {
  stretches: Stretch[] = [];
  coarse: boolean = false;
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** Adds the part of a stretch that comes after all the others. */
  append(from: number, end: number, label: number): void {
    const start = Math.max(from, this.stretches.at(-1)?.end ?? 0);
    if (end <= start) return;
    this.makeRoom();
    this.stretches.push({ start, end, seconds: end - start, label });
  }

  /** Adds a stretch that may overlap others; no moment counts twice. */
  cover(start: number, end: number): void {
    if (end <= start) return;
    const last = this.stretches.at(-1);
    if (!last || last.end < start) this.append(start, end, UNLABELLED);
    else if (last.start <= start && isSolid(last)) {
      last.end = Math.max(last.end, end);
      last.seconds = last.end - last.start;
    } else this.overlay(start, end);
  }

  /** Labels the stretches at the end that have no label. */
  label(label: number): void {
    const { stretches } = this;
    for (let i = stretches.length - 1; i >= 0 && stretches[i].label === UNLABELLED; i--) stretches[i].label = label;
  }

  total(): number {
    return this.stretches.reduce((sum, { seconds }) => sum + seconds, 0);
  }

  private overlay(start: number, end: number): void {
    this.makeRoom();
    const { stretches } = this;
    let after = stretches.length;
    while (after > 0 && stretches[after - 1].start > end) after--;
    let first = after;
    while (first > 0 && stretches[first - 1].end >= start) first--;
    const added = { start, end, seconds: 0, label: UNLABELLED };
    const replacement = [added];
    if (first < after) {
      const [left, right] = [stretches[first], stretches[after - 1]];
      if (isSolid(left)) added.start = Math.min(start, left.start);
      else if (left.start < start) replacement.unshift(part(left, left.start, start));
      if (isSolid(right)) added.end = Math.max(end, right.end);
      else if (right.end > end) replacement.push(part(right, end, right.end));
    }
    added.seconds = added.end - added.start;
    stretches.splice(first, after - first, ...replacement);
  }

  /** Merges the stretches that start in the same slice of time. The longest gives its label. */
  private makeRoom(): void {
    const { stretches, capacity } = this;
    if (stretches.length < capacity) return;
    const exact = stretches.splice(-Math.ceil(capacity * KEPT_EXACT));
    const slice = exact[0].start / Math.floor(capacity * REFILL);
    const merged: Stretch[] = [];
    let longest = 0;
    for (const next of stretches) {
      const last = merged.at(-1);
      const joins = last && Math.floor(last.start / slice) === Math.floor(next.start / slice);
      if (joins && next.end - next.start < 2 * slice) {
        if (next.seconds > longest) last.label = next.label;
        longest = Math.max(longest, next.seconds);
        last.end = next.end;
        last.seconds += next.seconds;
      } else {
        merged.push(next);
        longest = next.seconds;
      }
    }
    this.stretches = merged.concat(exact);
    this.coarse = true;
  }
}

function isSolid({ start, end, seconds }: Stretch): boolean {
  return seconds >= end - start;
}

function part(whole: Stretch, start: number, end: number): Stretch {
  return { start, end, seconds: (whole.seconds * (end - start)) / (whole.end - whole.start), label: whole.label };
}
