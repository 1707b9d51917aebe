import type * as Tty from "node:tty";
import type { Monitor, Simulation } from "../../runtime/simulator/simulation.ts";
import { formatCount, plural, significant } from "../../support/format.ts";
import { requireShared } from "../../support/node-require.ts";
import { writeFully } from "../../support/terminal.ts";
import { MemoryForecast } from "./memory.ts";
import { INTERRUPT, NO_SIGNAL } from "./signals.ts";

const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";
/** Shorter runs show no progress. */
const QUIET_SECONDS = 1;

/** Node's tty module is slow to load, and short runs never ask. */
function onTerminal(): boolean {
  return requireShared<typeof Tty>("node:tty").isatty(STDERR);
}

/** Answers the supervisor: shows progress on a terminal, watches memory, and stops the job on Ctrl-C. */
export class RunMonitor implements Monitor {
  readonly signal: Int32Array;
  /** Known from the first time that it attends. */
  simulation: Simulation | undefined = undefined;
  private readonly quiet: boolean;
  private readonly forecast: MemoryForecast = new MemoryForecast();
  private showing: boolean = false;
  /** The program has printed part of a line, which progress would overwrite. */
  private midLine: boolean = false;

  constructor(signal: Int32Array, quiet: boolean) {
    this.signal = signal;
    this.quiet = quiet;
  }

  attend(simulation: Simulation): void {
    this.simulation = simulation;
    if (Atomics.exchange(this.signal, 0, NO_SIGNAL) === INTERRUPT) simulation.stop({ kind: "interrupted" });
    const error = this.forecast.check(simulation.scheduler.started, simulation.size);
    if (error) simulation.stop({ kind: "fault", error });
    if (!this.quiet && !this.midLine && process.uptime() > QUIET_SECONDS && onTerminal()) this.show(simulation);
  }

  /** Call before anything else is printed. */
  makeWay(content: string | Uint8Array = "\n"): void {
    if (this.showing) writeFully(STDERR, ERASE_LINE);
    this.showing = false;
    const last = content.at(-1);
    if (last !== undefined) this.midLine = last !== "\n" && last !== 0x0a;
  }

  private show({ clock, ledger, scheduler, finishedRanks, size }: Simulation): void {
    const [count, state] = scheduler.started < size ? [scheduler.started, "started"] : [finishedRanks, "done"];
    const ranks = `${formatCount(count)}/${formatCount(size)} ranks ${state}`;
    const facts = `${significant(clock.now)} s simulated, ${plural(ledger.messages, "message")}, ${ranks}`;
    writeFully(STDERR, `${ERASE_LINE}smpirun: ${facts}`);
    this.showing = true;
  }
}
