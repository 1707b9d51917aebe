import type { Notify } from "../../src/support/errors.ts";

export type Format = "SKaMPI" | "OSU" | "IMB" | "NetPIPE" | "columns";

export interface TextLine {
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
}

/** A measurement as its file gives it. */
export interface Row {
  readonly line: number;
  readonly size: number;
  readonly time: number;
  /** Seconds in one of `time`, if the file says. */
  readonly unit: number | undefined;
}

export interface Reading {
  readonly format: Format;
  readonly rows: readonly Row[];
  /** Undefined if the file does not say. */
  readonly roundTrip: boolean | undefined;
}

export interface ReadContext {
  readonly file: string;
  readonly notify: Notify;
  /** The name of the result block or benchmark section to read, where a file has several. */
  readonly block?: string;
  /** The size and time columns of a plain table, each by its name or its number from 1. */
  readonly columns?: readonly [size: string, time: string];
}

/** Gives undefined for a file that is not of its format. */
export type Reader = (lines: readonly TextLine[], context: ReadContext) => Reading | undefined;
