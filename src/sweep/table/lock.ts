import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileError, InputError } from "../../support/errors.ts";

const BEAT_MILLISECONDS = 500;
/** A lock that has not changed for this long was left by a sweep that is gone. */
const WATCH_MILLISECONDS = 4000;
const POLL_MILLISECONDS = 100;

/** "HOST PID BEAT"; empty if there is no lock. */
function readLock(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

function hasEndedHere(lock: string): boolean {
  const [host, pid] = lock.split(" ");
  if (host !== os.hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function inUse(file: string, lock: string): InputError {
  const [host, pid] = lock.split(" ");
  const holder = pid ? ` (process ${pid} on ${host})` : "";
  const fix = "Wait for it to end, or name another file with --output.";
  return new InputError(`another sweep${holder} is writing this file`, { file, fix });
}

/** Keeps two sweeps from one CSV. The holder keeps changing the lock, which shows also on other machines that it lives. */
export class Lock {
  private readonly guarded: string;
  private readonly file: string;
  private readonly owner: string = `${os.hostname()} ${process.pid} `;
  private readonly heart: NodeJS.Timeout;
  private beats: number = 0;

  static async take(guarded: string): Promise<Lock> {
    const real = existsSync(guarded) ? realpathSync(guarded) : guarded;
    const file = path.join(path.dirname(real), `.${path.basename(real)}.smpi-lock`);
    const first = readLock(file);
    for (let waited = 0; existsSync(file); waited += POLL_MILLISECONDS) {
      const lock = readLock(file);
      const isWatched = waited >= WATCH_MILLISECONDS;
      if (hasEndedHere(lock) || (isWatched && lock === first)) rmSync(file, { force: true });
      else if (isWatched) throw inUse(guarded, lock);
      else await sleep(POLL_MILLISECONDS);
    }
    return new Lock(guarded, file);
  }

  private constructor(guarded: string, file: string) {
    this.guarded = guarded;
    this.file = file;
    try {
      writeFileSync(file, this.owner, { flag: "wx" });
    } catch (error) {
      throw existsSync(file) ? inUse(guarded, readLock(file)) : fileError(error, guarded, "write");
    }
    this.heart = setInterval(() => this.beat(), BEAT_MILLISECONDS).unref();
  }

  /** A sweep that was suspended may find that another has taken over. */
  assertHeld(): void {
    if (!this.isHeld()) throw inUse(this.guarded, readLock(this.file));
  }

  release(): void {
    clearInterval(this.heart);
    if (this.isHeld()) rmSync(this.file, { force: true });
  }

  private isHeld(): boolean {
    return readLock(this.file).startsWith(this.owner);
  }

  private beat(): void {
    try {
      if (this.isHeld()) writeFileSync(this.file, this.owner + ++this.beats, { flag: "r+" });
    } catch {
      // A disk that fails is reported when the next row is written.
    }
  }
}
