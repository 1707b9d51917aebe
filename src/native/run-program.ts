import { describeSite } from "../../transform/program.ts";
import { resolveSettings, type WrittenSetting } from "../config/resolve.ts";
import type { Settings } from "../config/table.ts";
import { Job } from "../mpi/job.ts";
import { createLauncher } from "../runtime/process/launcher.ts";
import type { Write } from "../runtime/process/output.ts";
import type { Launcher } from "../runtime/rank-control.ts";
import { hostSpeedFor, selectionFor } from "../runtime/simulate.ts";
import { catchStrayErrors } from "../runtime/turns.ts";
import { EXIT_PROGRAM_FAILED, type Notify } from "../support/errors.ts";
import { formatBytes, plural } from "../support/format.ts";
import { shareProgram, together } from "./prepare.ts";
import { NativeRank, type Stop } from "./rank.ts";
import type { Session } from "./session.ts";
import { openTrace } from "./trace.ts";
import type { Header } from "./wire/wire.ts";

export interface NativeOptions {
  readonly file: string;
  readonly args: readonly string[];
  readonly settings: readonly WrittenSetting[];
  readonly tagOutput: boolean;
  /** Where the time-independent trace goes, if one is wanted. */
  readonly traceFile: string | undefined;
  readonly write: Write;
  /** Says something for this rank. */
  readonly tell: Notify;
}

/** One rank of a program, from its start to the end of MPI. */
class ProgramRank {
  private readonly session: Session;
  private readonly launcher: Launcher;
  private readonly tell: Notify;
  readonly control: NativeRank;
  private end: (() => void) | undefined = undefined;

  constructor(session: Session, launcher: Launcher, settings: Settings, tell: Notify) {
    this.session = session;
    this.launcher = launcher;
    this.tell = tell;
    let speed: number | undefined;
    const readSpeed = (): number => {
      speed ??= hostSpeedFor(settings);
      return speed;
    };
    this.control = new NativeRank(session, readSpeed, (stop) => this.stop(stop));
  }

  /** Returns if the rank ends well. Otherwise it aborts the job. */
  async run(): Promise<void> {
    const { launcher, control } = this;
    catchStrayErrors((error, origin) => {
      if (!launcher.absorbs?.(error, origin, control)) control.fail(error);
    });
    const onIdle = (): void => this.idle();
    process.once("beforeExit", onIdle);
    await new Promise<void>((resolve) => {
      this.end = resolve;
      control.leave();
      try {
        launcher.start(control);
      } catch (error) {
        control.fail(error);
      }
    });
    process.off("beforeExit", onIdle);
  }

  /** Node has nothing more to do, and no MPI call is blocked. */
  private idle(): void {
    if (!this.control.moduleIsOver) this.abort("awaits a promise that nothing can settle", EXIT_PROGRAM_FAILED);
    this.launcher.end(this.control);
    this.end?.();
  }

  private stop(stop: Stop): void {
    if (stop.kind === "exception")
      this.abort(`failed: ${this.launcher.describeError(stop.error)}`, EXIT_PROGRAM_FAILED);
    else if (stop.kind === "abort") this.abort(`called abort(${stop.code})`, stop.code);
    else if (stop.code !== 0) this.abort(`exited with code ${stop.code}`, stop.code);
    else this.end?.();
  }

  private abort(what: string, code: number): never {
    this.tell(`rank ${this.control.rank} on ${this.control.hostName()} ${what}`);
    // An exit status keeps only a byte, and a failure must not come out as 0.
    return this.session.abort(code === 0 ? 0 : code & 0xff || EXIT_PROGRAM_FAILED);
  }
}

function warnOfLeftovers(job: Job, unreceived: readonly Header[], warn: Notify): void {
  const requests = job.leftoverRequests();
  if (unreceived.length > 0) {
    const [{ source, tag, bytes }] = unreceived;
    const first = `from ${source}, tag ${tag}, ${formatBytes(bytes)}`;
    warn(`never received ${plural(unreceived.length, "message")}; the first is ${first}`);
  }
  if (requests.length > 0) {
    const [{ description, call }] = requests;
    const first = `${description} at ${job.describeSite(call.site)}`;
    warn(`never completed ${plural(requests.length, "request")}; the first is ${first}`);
  }
}

/** Runs this process's rank of a program, and closes the session. Bad input is a Refusal, which leaves it open. */
export async function runProgram(session: Session, options: NativeOptions): Promise<void> {
  const { world } = session;
  const { file, args, tagOutput, traceFile, write, tell } = options;
  const notify: Notify = world.rank === 0 ? tell : (): void => {};
  const settings = await together(world, async () => resolveSettings(options.settings, notify));
  const program = await shareProgram(world, file, { sharedModules: settings["smpi/shared-modules"] });
  for (const notice of program.notices) notify(notice);
  const placeOf = (site: number): string => describeSite(program, site);
  const { job, launcher } = await together(world, async () => {
    const selection = await selectionFor(settings, notify);
    const job = new Job({ selection, describeSite: placeOf, notify, folded: false, analyze: false });
    const launch = {
      args,
      seed: settings["smpi/seed"],
      compileEach: false,
      tagOutput,
      folding: false,
      real: true,
      write,
    };
    return { job, launcher: await createLauncher(program, job, launch) };
  });
  const startRecording =
    traceFile === undefined ? undefined : await together(world, () => openTrace(traceFile, world, settings));
  session.mailbox.options = { bufferedBelow: settings["smpi/send-is-detached-thresh"], describeSite: placeOf };

  // The ranks' clocks start together.
  await world.barrier();
  const rank = new ProgramRank(session, launcher, settings, tell);
  rank.control.record(startRecording?.(rank.control));
  await rank.run();
  rank.control.recorder?.close();
  rank.control.record(undefined);
  warnOfLeftovers(job, await session.close(), (warning) => tell(`warning: rank ${world.rank} ${warning}`));
}
