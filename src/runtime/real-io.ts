import { eventLoopRound } from "./turns.ts";

/** How long a rank that also waits for MPI holds up the job for a request, such as a read of a silent stdin. */
const PATIENCE_MILLISECONDS = 1000;
/** File operations end within a few rounds of the event loop; anything slower is waited for asleep. */
const EAGER_ROUNDS = 50;

interface Resources {
  /** Operations that end by themselves, such as a read. */
  readonly requests: number;
  /** Things that stay open, such as a socket or a child process. */
  readonly handles: number;
}

function activeResources(): Resources {
  const names = process.getActiveResourcesInfo().filter((name) => name !== "Immediate");
  const requests = names.filter((name) => /Req|(Write|Connect|Shutdown|Query)Wrap/.test(name)).length;
  return { requests, handles: names.length - requests };
}

/**
 * Makes real I/O a part of the turn that began it, so that it takes no simulated time from other ranks, cannot reorder
 * them, and never looks like a deadlock.
 */
export class RealIo {
  /** What was open when the turn began, and is not its to wait for. The module loader's last requests do not count. */
  private before: Resources = { ...activeResources(), requests: 0 };
  private wake: (() => void) | undefined = undefined;

  /** Whether something that an earlier turn opened might still call back. */
  get lingers(): boolean {
    return this.before.requests + this.before.handles > 0;
  }

  /** A rank has called MPI, so it may have stopped waiting for I/O. */
  nudge(): void {
    this.wake?.();
  }

  /** Waits until the I/O of the rank whose turn it is has ended. `blocked` tells whether it waits for simulated time. */
  settle(blocked: () => boolean): Promise<void> | undefined {
    if (!blocked()) return this.drain(blocked);
    const now = activeResources();
    if (now.requests > this.before.requests) return this.drain(blocked);
    this.before = now;
    return undefined;
  }

  /** True once Node has nothing more to do, or false if a rank calls MPI first. */
  untilIdle(): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (idle: boolean): void => {
        process.off("beforeExit", onIdle);
        this.wake = undefined;
        // Going on from a fresh round keeps the event loop alive, and lets the rank stop first.
        setImmediate(resolve, idle);
      };
      const onIdle = (): void => finish(true);
      process.on("beforeExit", onIdle);
      this.wake = (): void => finish(false);
    });
  }

  private async drain(blocked: () => boolean): Promise<void> {
    let deadline = Number.POSITIVE_INFINITY;
    for (let round = 0; ; round++) {
      // Work in the thread pool, such as zlib's, is not listed anywhere; only an empty event loop proves it done.
      if (!blocked() && !this.lingers && (await this.untilIdle())) break;
      await (round < EAGER_ROUNDS ? eventLoopRound() : new Promise((resolve) => setTimeout(resolve, 1)));
      await eventLoopRound();
      const now = activeResources();
      const requesting = now.requests > this.before.requests;
      if (blocked()) deadline = Math.min(deadline, Date.now() + PATIENCE_MILLISECONDS);
      if (blocked() ? !requesting || Date.now() > deadline : !requesting && now.handles <= this.before.handles) break;
    }
    this.before = activeResources();
  }
}
