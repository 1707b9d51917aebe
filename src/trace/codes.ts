// The numbers that SimGrid 3.32 gives things in a time-independent trace.

/** Written for a source that is any rank, and for a destination that is MPI_PROC_NULL. */
export const UNDEFINED_RANK = -333;
export const ANY_SOURCE_CODE = -555;
export const PROC_NULL_CODE = -666;
export const ANY_TAG_CODE = -444;

export const DOUBLE_CODE = 0;
export const BYTE_CODE = 6;
/** Any derived datatype. Its size is not in the trace. */
export const DERIVED_CODE = -1;

/** What follows this on a line replaces its action here, and is a comment to SimGrid. */
export const REFINEMENT = "#smpi";

/** The first code of each size is the one that is written. */
const CODES_BY_BYTES: ReadonlyMap<number, readonly number[]> = new Map([
  [1, [BYTE_CODE, 2, 8, 9, 16, 17, 21, 45, 57, DERIVED_CODE]],
  [2, [3, 10, 18, 22, 46]],
  [4, [1, 5, 11, 15, 19, 23, 38, 39, 47]],
  [8, [DOUBLE_CODE, 4, 7, 12, 13, 20, 24, 25, 28, 29, 30, 33, 34, 35, 40, 42, 48, 59]],
  [16, [14, 26, 31, 32, 36, 37, 41, 43, 44, 49]],
  [32, [27, 50]],
]);

/** The size in bytes of each datatype, by its code. */
export const DATATYPE_BYTES: ReadonlyMap<number, number> = new Map(
  [...CODES_BY_BYTES].flatMap(([bytes, codes]) => codes.map((code): [number, number] => [code, bytes])),
);

export function datatypeOfSize(bytes: number): number {
  return CODES_BY_BYTES.get(bytes)?.[0] ?? BYTE_CODE;
}
