// The public values that are the same for every rank.
import { ANY_SOURCE as WILD_SOURCE, ANY_TAG as WILD_TAG } from "./operation.ts";

export { IN_PLACE, PROC_NULL, UNDEFINED } from "./constants.ts";
export { blocks, phantom, view } from "./data/buffers.ts";
export { contiguous, indexed, resized, subarray, vector } from "./data/datatypes.ts";
export { BAND, BOR, BXOR, createOp, LAND, LOR, LXOR, MAX, MAXLOC, MIN, MINLOC, PROD, SUM } from "./data/ops.ts";
export { MpiError } from "./errors.ts";
export { dimsCreate } from "./groups/grid.ts";
export { testAll, testAny, testSome, waitAll, waitAny, waitSome } from "./requests/completion.ts";
export { startAll } from "./requests/persistent.ts";

/** As a receive's source: a message from any rank matches. */
export const ANY_SOURCE: number = WILD_SOURCE;
/** As a receive's tag: a message with any tag matches. */
export const ANY_TAG: number = WILD_TAG;
