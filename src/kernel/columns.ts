/**
 * How many rows the columns start with. They grow when needed, but code runs faster on columns that never have, and
 * room that is never used costs no memory.
 */
export interface Room {
  readonly resources: number;
  readonly flows: number;
  readonly usages: number;
}

/** Of a message in a flat cluster: three links there, and its acknowledgements' two more. */
const USUAL_USAGES = 5;
/** A job gets this many times the room of one message a host, as far as `MOST_SPARE_FLOWS`. */
const AMPLE = 16;
const MOST_SPARE_FLOWS = 1 << 16;

export function roomFor(hosts: number): Room {
  const ample = Math.min(AMPLE * hosts, MOST_SPARE_FLOWS);
  return {
    resources: Math.max(ample, 2 * hosts + 1),
    flows: Math.max(ample, hosts),
    usages: Math.max(AMPLE * ample, USUAL_USAGES * hosts),
  };
}

interface ColumnType<T> {
  new (memory: ArrayBuffer, byteOffset: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const PAGE_BYTES = 4096;
const STAGGER_BYTES = 448;
let nextOffset = 0;

/** Large allocations all start alike within a page, so that a row's cells would compete for one set of the cache. */
export function column<T>(type: ColumnType<T>, rows: number): T {
  nextOffset = (nextOffset + STAGGER_BYTES) % PAGE_BYTES;
  return new type(new ArrayBuffer(nextOffset + rows * type.BYTES_PER_ELEMENT), nextOffset);
}
