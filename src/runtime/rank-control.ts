import type { Device } from "../mpi/device.ts";

/** A program that yields where it awaited; see transform/passes/straight-line.ts. It catches all its own errors. */
export type StraightLine = Generator<unknown, void, unknown>;

export interface RankTimer {
  cancel(): void;
  /** As Node's `ref` and `unref`: whether the rank stays alive for this timer. True at first. */
  keepAlive: boolean;
}

/**
 * What a rank's emulated process needs from whatever runs it, beyond MPI: the simulator, the checker or a native run.
 * Folded ranks run one at a time: a rank's turn lasts until the microtask queue is empty.
 */
export interface RankControl extends Device {
  /** Calls back in a turn of this rank, `seconds` later on its clock. */
  setTimer(seconds: number, callback: () => void): RankTimer;
  /** Runs the tool's own work, such as printing, without charging its time to the rank. */
  untimed<T>(work: () => T): T;
  /** The rank has got hold of something that can do real I/O, so its turns must wait for that to finish. */
  mayDoRealIo(): void;
  /** One of the program's async functions threw in this turn; it is a failure if nothing handles the rejection. */
  threw(error: unknown): void;
  /** Runs a straight-line program, where the device has a faster way than awaiting what it yields. */
  runStraight?(program: StraightLine): void;
  /** The entry module has run to its end. The rank lives on while it waits for something. */
  moduleEnded(): void;
  /** Code 0 ends this rank alone; another ends the job with that code. It returns: the caller unwinds the rank. */
  exit(code: number): void;
  /** Ends the job with that code, even 0. It returns: the caller unwinds the rank. */
  abort(code: number): void;
  /** Ends the job over an exception that nothing caught. */
  fail(error: unknown): void;
}

/** Starts one program's ranks, each as its own Node process would start. */
export interface Launcher {
  /** Runs the entry module for a rank, up to its first await. Each call starts from fresh module state. */
  start(rank: RankControl): void;
  /** The rank has nothing left to wait for: runs its exit handlers, which may call `exit`. */
  end(rank: RankControl): void;
  /** Whether an error that reached Node is no failure after all: the program handles it, or it unwinds an exit. */
  absorbs?(error: unknown, origin: NodeJS.UncaughtExceptionOrigin, rank: RankControl | undefined): boolean;
  /** An uncaught error for the user: its message, and the frames of their own code with their files and lines. */
  describeError(error: unknown): string;
}
