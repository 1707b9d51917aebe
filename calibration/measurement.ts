export interface Measurement {
  /** Bytes of payload. */
  readonly size: number;
  /** One way, in seconds. */
  readonly time: number;
}

/** A one-way time of `latency + slope × size`. */
export interface Line {
  /** Seconds. */
  readonly latency: number;
  /** Seconds a byte. */
  readonly slope: number;
}

/** Holds from `from` bytes up to the start of the next segment. The first starts at 0. */
export interface Segment extends Line {
  readonly from: number;
}

export function timeOn({ latency, slope }: Line, size: number): number {
  return latency + slope * size;
}

export function segmentAt(segments: readonly Segment[], size: number): Segment {
  return segments.findLast(({ from }) => from <= size) ?? segments[0];
}

export function predictTime(segments: readonly Segment[], size: number): number {
  return timeOn(segmentAt(segments, size), size);
}
