// The package "smpi". The launchers give each rank its own copy of this module, in which the names below are bound to
// that rank. There is no init or finalize: a rank starts with its module and ends as a Node process would.
import type { Comm } from "./mpi/api/comm.ts";
import { MpiError } from "./mpi/errors.ts";
import type { ArrayType, TypedArray } from "./mpi/span.ts";
import type { Sampling } from "./runtime/sampling/blocks.ts";

export type {
  Blocks,
  Datatype,
  MessageBuffer,
  Op,
  OpOptions,
  Phantom,
  Source,
  ValueOp,
  View,
} from "./mpi/api/buffers.ts";
export type { CartComm, Comm } from "./mpi/api/comm.ts";
export type { Group } from "./mpi/api/group.ts";
export type { Completion, PersistentRequest, Received, Request, Status } from "./mpi/api/requests.ts";
export * from "./mpi/names.ts";
export type { ArrayType, Sampling, TypedArray };

function unbound(name: string): () => never {
  return () => {
    const fix = "Start the program with: smpirun -np 4 app.ts";
    throw new MpiError("MPI_ERR_OTHER", `"${name}" belongs to a rank, and this code is not running as one. ${fix}`);
  };
}

function unboundComm(name: string): Comm {
  return new Proxy({} as Comm, { get: unbound(name) });
}

/** All ranks of the job. */
export const world: Comm = unboundComm("world");
/** This rank alone. */
export const commSelf: Comm = unboundComm("commSelf");
/** This rank's clock, in simulated seconds. */
export const wtime: () => number = unbound("wtime");
/** The name of this rank's host. */
export const processorName: () => string = unbound("processorName");
/** Ends the whole job with this exit code. */
export const abort: (code?: number) => never = unbound("abort");
/** Costs this much simulated work, also with smpi/simulate-computation off. */
export const compute: (flops: number) => Promise<void> = unbound("compute");
/** Costs this much simulated time. */
export const sleep: (seconds: number) => Promise<void> = unbound("sleep");

// A sampled block is synchronous and holds no MPI call. Run natively, every block just runs.

/** Times the block's first runs on each rank; from then on, skips it and charges their mean. */
export const sampleLocal: (sampling: Sampling, block: () => void) => void = unbound("sampleLocal");
/** Times the block's first runs over all ranks; from then on, skips it and charges their mean. */
export const sampleGlobal: (sampling: Sampling, block: () => void) => void = unbound("sampleGlobal");
/** Never runs the block, and charges the flops. */
export const sampleFlops: (flops: number, block: () => void) => void = unbound("sampleFlops");
/** Never runs the block, and charges what this machine computes in `seconds`. */
export const sampleDelay: (seconds: number, block: () => void) => void = unbound("sampleDelay");
/** One allocation for all ranks that reach this call site. Its content is undefined, and messages skip copying it. */
export const sharedMalloc: <T extends TypedArray>(type: ArrayType<T>, length: number) => T = unbound("sharedMalloc");
/** Gives up this rank's share of an array from `sharedMalloc`. */
export const sharedFree: (array: TypedArray) => void = unbound("sharedFree");
