import { isatty } from "node:tty";
import { formatCount, formatSeconds, plural } from "../support/format.ts";
import { say, writeFully } from "../support/terminal.ts";
import { describeChoices, type Scenario, varyingNames } from "./scenario.ts";
import { OK, type Row } from "./table/row.ts";

const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";
const REDRAW_MILLISECONDS = 1000;

function formatWait(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A line for each run as it ends, and on a terminal a line below them that says how far the sweep is. */
export class Progress {
  private readonly names: readonly string[];
  private readonly repeated: boolean;
  private readonly total: number;
  private readonly pending: number;
  private readonly quiet: boolean;
  private readonly began: number = performance.now();
  /** Set when the line of status is shown. */
  private readonly ticker: NodeJS.Timeout | undefined;
  private ended: number = 0;

  constructor(planned: readonly Scenario[], pending: number, quiet: boolean) {
    this.names = varyingNames(planned);
    this.repeated = planned.some(({ repeat }) => repeat > 1);
    this.total = planned.length;
    this.pending = pending;
    this.quiet = quiet;
    this.ticker = !quiet && isatty(STDERR) ? setInterval(() => this.draw(), REDRAW_MILLISECONDS) : undefined;
  }

  /** Failures show even when it is quiet. */
  report(row: Row, wallSeconds: number): void {
    this.ended++;
    if (this.quiet && row.status === OK) return;
    const count = `[${String(this.done()).padStart(String(this.total).length)}/${this.total}]`;
    const parts = [plural(row.ranks, "rank"), describeChoices(row.choices, this.names)];
    const run = [...parts, this.repeated && `repeat ${row.repeat}`].filter(Boolean).join(", ");
    const time = row.figures.simulated_time;
    const result = time === undefined ? `FAILED: ${row.reason}` : `${formatSeconds(time, 4)} simulated`;
    this.erase();
    say(`${count} ${run}: ${result} (took ${formatSeconds(wallSeconds, 2)})`);
    this.draw();
  }

  /** Call before anything else is printed. */
  erase(): void {
    if (this.ticker) writeFully(STDERR, ERASE_LINE);
  }

  close(): void {
    this.erase();
    clearInterval(this.ticker);
  }

  private done(): number {
    return this.total - this.pending + this.ended;
  }

  private draw(): void {
    if (!this.ticker) return;
    const { ended, pending, total } = this;
    const elapsed = (performance.now() - this.began) / 1000;
    const left = ended === 0 ? "" : `, about ${formatWait((elapsed / ended) * (pending - ended))} left`;
    const done = `${formatCount(this.done())} of ${plural(total, "run")} done`;
    writeFully(STDERR, `${ERASE_LINE}${done} after ${formatWait(elapsed)}${left}`);
  }
}
