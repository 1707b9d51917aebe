import type { LinkSpec } from "../platform/platform.ts";

/** Bytes that travel with every message. */
export const ENVELOPE_BYTES = 16;

/** The share of a flow's rate that its acknowledgements take on the route back. */
export const CROSS_TRAFFIC_WEIGHT = 0.05;

/** One piece of a function of message size. It applies to sizes strictly above `threshold`. */
export interface Piece {
  readonly threshold: number;
  readonly values: readonly number[];
}

/** By descending threshold. */
export type PieceTable = readonly Piece[];

/** Reads `threshold:value:...;...` in any order, or a single factor. Undefined if it is malformed. */
export function parsePieces(text: string, valueCount: number): PieceTable | undefined {
  const rows = text
    .split(";")
    .filter((row) => row.trim() !== "")
    .map((row) => row.split(":").map((field) => (field.trim() === "" ? Number.NaN : Number(field))));
  if (valueCount === 1 && rows.length === 1 && rows[0].length === 1) rows[0].unshift(-1);
  const wellFormed = (row: number[]): boolean => row.length === valueCount + 1 && row.every(Number.isFinite);
  if (!rows.every(wellFormed)) return undefined;
  return rows.map(([threshold, ...values]) => ({ threshold, values })).sort((a, b) => b.threshold - a.threshold);
}

/** The latency or bandwidth factor for a message of `bytes`, envelope included. */
export function factorAt(table: PieceTable, bytes: number): number {
  for (let i = 0; i < table.length; i++) if (table[i].threshold < bytes) return table[i].values[0];
  return 1;
}

/** The seconds `a + b × bytes` that a send or receive costs its rank. The lowest piece also covers what is below it. */
export function overheadAt(table: PieceTable, bytes: number): number {
  if (table.length === 0) return 0;
  let index = 0;
  while (index < table.length - 1 && table[index].threshold >= bytes) index++;
  return table[index].values[0] + table[index].values[1] * bytes;
}

export interface ModelDefaults {
  readonly latencyFactor: string;
  readonly bandwidthFactor: string;
  /** Bytes. A flow's penalty grows by this over each link's bandwidth, as if that were more latency. */
  readonly weightS: number;
}

/** SimGrid's fluid models, with the figures that the SimGrid team fitted. */
export const FLUID_MODELS: Readonly<Record<"SMPI" | "LV08" | "CM02", ModelDefaults>> = {
  SMPI: {
    latencyFactor:
      "65472:11.6436;15424:3.48845;9376:2.59299;5776:2.18796;3484:1.88101;1426:1.61075;732:1.9503;257:1.95341;0:2.01467",
    bandwidthFactor:
      "65472:0.940694;15424:0.697866;9376:0.58729;5776:1.08739;3484:0.77493;1426:0.608902;732:0.341987;257:0.338112;0:0.812084",
    weightS: 8775,
  },
  LV08: { latencyFactor: "13.01", bandwidthFactor: "0.97", weightS: 20537 },
  CM02: { latencyFactor: "1", bandwidthFactor: "1", weightS: 0 },
};

/** All that the fluid network needs to know beside the platform. */
export interface MessageModel {
  readonly latencyFactor: PieceTable;
  readonly bandwidthFactor: PieceTable;
  readonly weightS: number;
  /** The TCP window in bytes; 0 for none. */
  readonly window: number;
  readonly crossTraffic: boolean;
  /** Off, every message has its route to itself. */
  readonly contention: boolean;
  /** Stands in for the platform's default loopback. */
  readonly loopback: LinkSpec;
}

/** The highest rate that the TCP window allows on a route of this one-way latency. */
export function windowBound(window: number, latency: number): number {
  return window > 0 && latency > 0 ? window / (2 * latency) : Number.POSITIVE_INFINITY;
}
