import { FULL, type PackedTrack, type Row } from "../page-data.ts";
import type { Range } from "./range.ts";

/** The first index below `count` for which `isPast` holds, as it does for all after it; or else `count`. */
export function firstIndex(count: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A track, ready to be searched and drawn. */
export class Stretches {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly places: readonly number[];
  private readonly fills: readonly number[];

  constructor({ gaps, lengths, fills, places }: PackedTrack) {
    this.starts = new Float64Array(gaps.length);
    this.ends = new Float64Array(gaps.length);
    this.fills = fills;
    this.places = places;
    for (let i = 0; i < gaps.length; i++) {
      this.starts[i] = (i > 0 ? this.ends[i - 1] : 0) + gaps[i];
      this.ends[i] = this.starts[i] + lengths[i];
    }
  }

  firstAfter(time: number): number {
    return firstIndex(this.ends.length, (i) => this.ends[i] > time);
  }

  indexAt(time: number): number | undefined {
    const index = this.firstAfter(time);
    return this.starts[index] <= time ? index : undefined;
  }

  shareAt(time: number): number {
    const index = this.indexAt(time);
    return index === undefined ? 0 : this.fills[index] / FULL;
  }

  /** Adds to each of `columns`, which divide the view evenly, the share of it that the stretches fill. */
  addShares(view: Range, columns: Float32Array): void {
    const { starts, ends, fills } = this;
    const scale = columns.length / view.length;
    for (let i = this.firstAfter(view.start); i < starts.length && starts[i] < view.end; i++) {
      const from = Math.max(0, (starts[i] - view.start) * scale);
      const to = Math.min(columns.length, (ends[i] - view.start) * scale);
      const fill = fills[i] / FULL;
      for (let x = Math.floor(from); x < to; x++) columns[x] += fill * (Math.min(to, x + 1) - Math.max(from, x));
    }
  }
}

export interface Lane {
  readonly row: Row;
  readonly computing: Stretches;
  readonly busy: Stretches;
  readonly calls: Stretches;
  /** From the start to the rank's end. */
  readonly alive: Stretches;
}

export function laneOf(row: Row): Lane {
  return {
    row,
    computing: new Stretches(row.computing),
    busy: new Stretches(row.busy),
    calls: new Stretches(row.calls),
    alive: new Stretches({ gaps: [0], lengths: [row.end], fills: [FULL], places: [-1] }),
  };
}
