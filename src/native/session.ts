import os from "node:os";
import { selectAlgorithms } from "../../collectives/selection.ts";
import type { Comm } from "../mpi/api/comm.ts";
import { Endpoint } from "../mpi/endpoint.ts";
import { Job } from "../mpi/job.ts";
import { measuredHostSpeed } from "../runtime/host-speed.ts";
import { InputError } from "../support/errors.ts";
import { type Connection, NativeDevice } from "./device.ts";
import { detectLauncher } from "./launcher.ts";
import { loadLibrary } from "./library/load.ts";
import { Mpi } from "./library/mpi.ts";
import { Mailbox } from "./mailbox.ts";
import { Progress } from "./progress.ts";
import { Search } from "./waits.ts";
import { Countdown } from "./wire/in-flight.ts";
import { type Header, Wire } from "./wire/wire.ts";

/** A launcher that is told to abort drops the output that it has not passed on yet. */
const OUTPUT_GRACE_MILLISECONDS = 200;

class Barrier extends Countdown {
  passed: true | undefined = undefined;

  protected finish(): void {
    this.passed = true;
  }
}

/** This process's part in a job on real MPI. MPI can begin only once in a process, so there is at most one. */
export class Session implements Connection {
  readonly mpi: Mpi;
  readonly mailbox: Mailbox;
  readonly progress: Progress;
  /** All ranks, for the tool's own messages. */
  readonly world: Comm;
  private readonly wire: Wire;

  constructor(mpi: Mpi, job: Job, crowded: boolean) {
    this.mpi = mpi;
    this.wire = new Wire(mpi);
    this.mailbox = new Mailbox(this.wire);
    this.progress = new Progress(mpi, this.mailbox, crowded);
    this.world = new Endpoint(job, new NativeDevice(this, measuredHostSpeed)).world;
  }

  /** Serves the other ranks until all have called this, then ends MPI. Gives the messages that nothing received. */
  async close(): Promise<Header[]> {
    const { wire, mailbox, progress } = this;
    const unreceived: Header[] = [];
    progress.abandonCalls();
    progress.probing++;
    await this.barrier();
    // A send ends only when its data is fetched, and a library may hang or complain over one that is left.
    const dropArrivals = (): void => {
      for (const header of mailbox.dropArrivals()) unreceived.push(header);
    };
    const quiet = new Search(() => {
      dropArrivals();
      return wire.inFlight.count === 0 || undefined;
    });
    await progress.block(quiet);
    await this.barrier(dropArrivals);
    await progress.block(quiet);
    progress.stop();
    this.mpi.finalize();
    return unreceived;
  }

  /** Ends every rank's process at once. */
  abort(code: number): never {
    if (this.mpi.size > 1) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, OUTPUT_GRACE_MILLISECONDS);
      this.mpi.abort(code);
    }
    return process.exit(code);
  }

  private async barrier(meanwhile?: () => void): Promise<void> {
    const barrier = new Barrier();
    this.wire.barrier(barrier);
    barrier.release();
    const search = new Search(() => {
      meanwhile?.();
      return barrier.passed;
    });
    await this.progress.block(search);
  }
}

/** Joins the job of the launcher that started this process; without one, the job is this process alone. */
export async function openSession(): Promise<Session> {
  const launcher = detectLauncher();
  const library = loadLibrary(launcher);
  // Alone, Open MPI would start a daemon in case the program spawns more ranks.
  if (!launcher) process.env.OMPI_MCA_ess_singleton_isolated ??= "1";
  const mpi = new Mpi(library);
  if (launcher?.size !== undefined && launcher.size > 1 && mpi.size === 1) {
    mpi.finalize();
    throw new InputError(`${launcher.name} started ${launcher.size} processes, but ${library.file} sees only one`, {
      fix: "Set SMPI_LIBMPI to the library that goes with this launcher. With srun, try --mpi=pmix or --mpi=pmi2.",
    });
  }
  const notify = (): void => {};
  const selection = await selectAlgorithms({ selector: "default", choices: {}, notify });
  const job = new Job({ selection, describeSite: (): string => "", notify, folded: false, analyze: false });
  return new Session(mpi, job, (launcher?.localSize ?? 1) > os.cpus().length);
}
