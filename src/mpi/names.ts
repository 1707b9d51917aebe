// The public values that are the same for every rank.
import { ANY_SOURCE as WILD_SOURCE, ANY_TAG as WILD_TAG } from "./operation.ts";

export { blocks, phantom, view } from "./buffers.ts";
export { testAll, testAny, testSome, waitAll, waitAny, waitSome } from "./completion.ts";
export { IN_PLACE, PROC_NULL, UNDEFINED } from "./constants.ts";
export { contiguous, indexed, resized, subarray, vector } from "./datatypes.ts";
export { MpiError } from "./errors.ts";
export { dimsCreate } from "./grid.ts";
export { BAND, BOR, BXOR, createOp, LAND, LOR, LXOR, MAX, MAXLOC, MIN, MINLOC, PROD, SUM } from "./ops.ts";
export { startAll } from "./persistent.ts";

/** As a receive's source: a message from any rank matches. */
export const ANY_SOURCE: number = WILD_SOURCE;
/** As a receive's tag: a message with any tag matches. */
export const ANY_TAG: number = WILD_TAG;
