import { checkAmount } from "../../mpi/arguments.ts";
import { MpiError } from "../../mpi/errors.ts";
import type { Job } from "../../mpi/job.ts";

/** Run and time the block `iterations` times, and on until stddev/mean is under `threshold`; then charge the mean. */
export interface Sampling {
  /** 10 if left out. A short block gets more runs, until the compiler has optimized it. */
  iterations?: number;
  /** No limit if left out or not above 0. */
  threshold?: number;
}

export type Block = () => void;

function checkSampling(macro: string, sampling: Sampling): void {
  if (typeof sampling !== "object" || sampling === null) {
    throw new MpiError("MPI_ERR_ARG", `${macro}: the first argument must be an object, such as { iterations: 10 }`);
  }
  const { iterations = 0, threshold = 0 } = sampling;
  if (!(typeof iterations === "number" && iterations >= 0)) {
    throw new MpiError("MPI_ERR_ARG", `${macro}: iterations must be a number from 0, not ${String(iterations)}`);
  }
  if (typeof threshold !== "number" || Number.isNaN(threshold)) {
    throw new MpiError("MPI_ERR_ARG", `${macro}: threshold must be a number, not ${String(threshold)}`);
  }
}

/** Checks a macro's arguments, which is the same whether or not its block then runs. */
export function checkMacro(macro: string, first: Sampling | number, block: Block): void {
  if (macro === "sampleFlops") checkAmount(first as number, "the number of flops of sampleFlops");
  else if (macro === "sampleDelay") checkAmount(first as number, "the number of seconds of sampleDelay");
  else checkSampling(macro, first as Sampling);
  if (typeof block !== "function") {
    throw new MpiError("MPI_ERR_ARG", `${macro}: the block must be a function, such as () => { ... }`);
  }
  if (Symbol.toStringTag in block) throw notSynchronous(macro);
}

function notSynchronous(macro: string): MpiError {
  const fix = "Move what it awaits out of the block.";
  return new MpiError("MPI_ERR_OTHER", `${macro}: a sampled block must be synchronous, and this one is not. ${fix}`);
}

/** Runs the block of the macro at `site`, with MPI calls forbidden meanwhile. */
export function runBlock(job: Job, macro: string, site: number, block: Block): void {
  const outer = job.sampledBlock;
  job.sampledBlock = site;
  try {
    const result: unknown = block();
    if (result instanceof Promise) throw notSynchronous(macro);
  } finally {
    job.sampledBlock = outer;
  }
}
