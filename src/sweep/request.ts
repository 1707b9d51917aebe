import type { Axes } from "./plan/axes.ts";

/** What the command line asks for. */
export interface Request {
  readonly program: string;
  /** Ascending. */
  readonly rankCounts: readonly number[];
  readonly axes: Axes;
  readonly repeats: number;
  readonly csv: string;
  readonly svg: string;
  /** The folder that keeps what each run prints. */
  readonly logs: string | undefined;
  /** How many runs each process makes at once. */
  readonly jobs: number | undefined;
  /** Seconds of wall time for a run. */
  readonly timeout: number | undefined;
  readonly retryFailed: boolean;
  readonly restart: boolean;
  readonly dryRun: boolean;
  readonly quiet: boolean;
}
