export interface Axis {
  readonly label: string;
  /** Linear by default. Points that a log axis cannot show are left out. */
  readonly scale?: "linear" | "log";
  /** Makes it an axis of names, as bars need: a point's coordinate is then an index into these. */
  readonly categories?: readonly string[];
  /** Where the ticks go, such as rank counts; round numbers by default. Ticks that would collide are thinned. */
  readonly ticks?: readonly number[];
  readonly format?: (value: number) => string;
  /** Values that the axis must reach besides those of the data, such as 0. */
  readonly include?: readonly number[];
}

export type Point = readonly [x: number, y: number];

export interface Series {
  readonly kind: "line" | "scatter" | "bar";
  /** Shown in the legend. Series of one name share a colour and a legend entry, across panels too. */
  readonly name?: string;
  /** A point with a NaN is a gap in a line. */
  readonly points: readonly Point[];
  /** A CSS colour; the next of the palette by default, or grey without a name. */
  readonly color?: string;
  readonly dashed?: boolean;
  /** Marks each point of a line. */
  readonly markers?: boolean;
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Drawn in order, so the last is on top. Bars of several series stand side by side. */
  readonly series: readonly Series[];
  /** Of the plotting area, in pixels. */
  readonly height?: number;
}

export interface Chart {
  readonly title: string;
  readonly subtitle?: string;
  readonly panels: readonly Panel[];
  /** Panels fill rows of this many; 1 by default. */
  readonly columns?: number;
  /** In pixels. */
  readonly width?: number;
}
