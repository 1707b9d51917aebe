import type { RankControl, RankTimer } from "../runtime/rank-control.ts";
import { type Connection, NativeDevice } from "./device.ts";
import type { Recorder } from "./recorder.ts";

/** Why a rank's program has stopped before its end. */
export type Stop =
  { readonly kind: "exit" | "abort"; readonly code: number } | { readonly kind: "exception"; readonly error: unknown };

class RealTimer implements RankTimer {
  private readonly timer: NodeJS.Timeout | NodeJS.Immediate;
  readonly cancel: () => void;

  constructor(seconds: number, callback: () => void) {
    if (seconds === 0) {
      const immediate = setImmediate(callback);
      this.timer = immediate;
      this.cancel = (): void => clearImmediate(immediate);
    } else {
      const timeout = setTimeout(callback, seconds * 1e3);
      this.timer = timeout;
      this.cancel = (): void => clearTimeout(timeout);
    }
  }

  get keepAlive(): boolean {
    return this.timer.hasRef();
  }
  set keepAlive(keepAlive: boolean) {
    if (keepAlive) this.timer.ref();
    else this.timer.unref();
  }
}

/** A rank that is a process of its own, so that Node itself sees to its I/O, its rejections and its end. */
export class NativeRank extends NativeDevice implements RankControl {
  /** Whether the entry module has run to its end. */
  moduleIsOver: boolean = false;
  private readonly stop: (stop: Stop) => void;

  constructor(connection: Connection, speed: () => number, stop: (stop: Stop) => void) {
    super(connection, speed);
    this.stop = stop;
  }

  record(recorder: Recorder | undefined): void {
    this.recorder = recorder;
    this.progress.recorder = recorder;
  }

  setTimer(seconds: number, callback: () => void): RankTimer {
    return new RealTimer(seconds, () => {
      this.recorder?.timerFired();
      callback();
    });
  }

  untimed<T>(work: () => T): T {
    return this.recorder ? this.recorder.untimed(work) : work();
  }

  mayDoRealIo(): void {}

  threw(): void {}

  moduleEnded(): void {
    this.moduleIsOver = true;
  }

  exit(code: number): void {
    this.stop({ kind: "exit", code });
  }

  abort(code: number): void {
    this.stop({ kind: "abort", code });
  }

  override fail(error: unknown): void {
    this.stop({ kind: "exception", error });
  }
}
