import type { Fingerprints } from "../../../transform/fingerprint.ts";
import type { Result } from "../table/row.ts";

/** A run, as plain data that any rank can carry out. */
export interface Task {
  /** smpirun's arguments. */
  readonly words: readonly string[];
  /** Seconds of wall time. */
  readonly timeout: number | undefined;
  readonly keepOutput: boolean;
  /** What the input files must hold for the result to belong to this sweep. */
  readonly files: Fingerprints;
}

export interface Ended {
  readonly kind: "ended";
  readonly result: Result;
  readonly warnings: readonly string[];
  /** Empty unless the task asks for it. */
  readonly output: string;
}

/** A run that was stopped, or met a fault that is not its own, leaves no row and ends the sweep. */
export type Outcome = Ended | { readonly kind: "stopped" } | { readonly kind: "fault"; readonly message: string };

/** Makes one run at a time, here or on another rank. */
export type Runner = (task: Task) => Promise<Outcome>;

/** Where a sweep's runs are made. */
export interface Pool {
  /** `jobs` is the flag's value. Once `stop` is aborted, runs under way end as "stopped". */
  open(jobs: number | undefined, stop: AbortSignal): Promise<Runner[]>;
}
