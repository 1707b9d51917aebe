// What the page's script is given. Both sides import this file, so it knows neither Node nor the DOM.

/** Times are whole ticks, of which a run has this many. */
export const TICKS = 2 ** 30;
/** A stretch that stands for several counts for a share of its length, in parts of this many. */
export const FULL = 100;
export const DATA_ELEMENT = "run-data";

/** Stretches of time in order, as columns. Each starts `gaps[i]` after the end of the one before it. */
export interface PackedTrack {
  readonly gaps: number[];
  readonly lengths: number[];
  readonly fills: number[];
  /** Indices of `PageData.places`; negative for none. */
  readonly places: number[];
}

export interface Row {
  readonly rank: number;
  readonly host: string;
  readonly end: number;
  /** Whether some of its stretches stand for several. */
  readonly coarse: boolean;
  readonly computing: PackedTrack;
  /** Computing or transferring. */
  readonly busy: PackedTrack;
  readonly calls: PackedTrack;
}

export interface Place {
  /** "recv at app.ts:4", or "between the recv at app.ts:4 and the send at app.ts:9". */
  readonly text: string;
  /** The text of the source line; empty if it is unknown. */
  readonly code: string;
}

/** `from` and `to` are ranks. */
export type PackedLeg = [start: number, end: number, from: number, to: number];
export type PackedMessage = [...PackedLeg, bytes: number, place: number];

export interface Matrix {
  readonly side: number;
  readonly ranksPerCell: number;
  /** A row for each sender. */
  readonly bytes: number[];
  readonly messages: number[];
}

export interface PageData {
  readonly version: 1;
  readonly seconds: number;
  readonly ranks: number;
  /** By ascending rank. */
  readonly rows: Row[];
  readonly places: Place[];
  readonly messages: PackedMessage[];
  readonly criticalPath: PackedLeg[];
  readonly matrix: Matrix;
}
