import { isatty } from "node:tty";
import { writeFully } from "../../support/terminal.ts";

const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";
/** Shorter searches show no progress. */
const QUIET_SECONDS = 2;
const LONGEST_PAUSE_SECONDS = 60;

/** A line that a terminal shows in place, and that a log gets at growing intervals. */
export class Progress {
  private readonly onTerminal: boolean = isatty(STDERR);
  private dueAt: number = QUIET_SECONDS;
  private showing: boolean = false;

  show(seconds: number, text: string): void {
    if (seconds < this.dueAt) return;
    writeFully(
      STDERR,
      this.onTerminal ? `${ERASE_LINE}${text.slice(0, (process.stderr.columns || 80) - 1)}` : `${text}\n`,
    );
    this.showing = this.onTerminal;
    if (!this.onTerminal) this.dueAt = Math.min(2 * seconds, seconds + LONGEST_PAUSE_SECONDS);
  }

  /** Call before anything else is printed. */
  makeWay(): void {
    if (this.showing) writeFully(STDERR, ERASE_LINE);
    this.showing = false;
  }
}
