import { Worker } from "node:worker_threads";
import { EXIT_INTERRUPTED, type Notify } from "../../support/errors.ts";
import { formatBytes, plural } from "../../support/format.ts";
import { packageFile } from "../../support/package-files.ts";
import { writeFully } from "../../support/terminal.ts";
import { memoryLimit } from "../smpirun/memory.ts";
import { Board, describeHalt, EXIT_INCOMPLETE, type Halt } from "./board.ts";
import type { Verdict } from "./perform.ts";
import { Progress } from "./progress.ts";
import type { CheckRequest } from "./request.ts";

export interface ThreadData {
  readonly request: CheckRequest;
  readonly cells: Int32Array;
}

export type ThreadMessage =
  { readonly notice: string } | { readonly sites: readonly string[] } | { readonly verdict: Verdict };

const TICK_MILLISECONDS = 100;
/** A rank that makes no MPI call for this long is named in the progress, and not waited for once the search must halt. */
const STALL_SECONDS = 1;
const MEBIBYTE = 1 << 20;

/** Watches the search from the main thread, which a rank's endless loop cannot keep from the clock or from Ctrl-C. */
export class Supervisor {
  private readonly request: CheckRequest;
  private readonly notify: Notify;
  private readonly board: Board = new Board();
  private readonly progress: Progress = new Progress();
  private readonly memory: number = memoryLimit();
  /** Known once the program is loaded, from when on time counts. */
  private sites: readonly string[] | undefined = undefined;
  private startedAt: number = 0;
  private lastBeat: { readonly beats: number; readonly at: number } = { beats: 0, at: process.uptime() };

  constructor(request: CheckRequest, notify: Notify) {
    this.request = request;
    this.notify = notify;
  }

  run(): Promise<Verdict> {
    const workerData: ThreadData = { request: this.request, cells: this.board.cells };
    const thread = new Worker(packageFile("dist", "check-thread.js"), {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: Math.floor(this.memory / MEBIBYTE) },
      stdout: true,
      stderr: true,
    });
    // What a shared module prints comes this way.
    thread.stdout.on("data", (content) => this.request.replay && writeFully(1, content));
    thread.stderr.on("data", (content) => this.request.replay && writeFully(2, content));
    process.once("SIGINT", () => this.board.askToHalt("interrupt"));
    let ticker: NodeJS.Timeout;
    return new Promise<Verdict>((resolve, reject) => {
      ticker = setInterval(() => this.tick(resolve), TICK_MILLISECONDS);
      thread.on("message", (message: ThreadMessage) => this.hear(message, resolve));
      thread.on("error", (error: NodeJS.ErrnoException) =>
        error.code === "ERR_WORKER_OUT_OF_MEMORY" ? resolve(this.outOfMemory()) : reject(error),
      );
      thread.on("exit", () => resolve(this.cut("the program ended the checker's thread")));
    }).finally(() => {
      clearInterval(ticker);
      this.progress.makeWay();
    });
  }

  private hear(message: ThreadMessage, conclude: (verdict: Verdict) => void): void {
    if ("verdict" in message) conclude(message.verdict);
    else if ("notice" in message) {
      this.progress.makeWay();
      this.notify(message.notice);
    } else {
      this.sites = message.sites;
      this.startedAt = process.uptime();
      this.lastBeat = { beats: 0, at: this.startedAt };
    }
  }

  private tick(conclude: (verdict: Verdict) => void): void {
    const { board, request } = this;
    const now = process.uptime();
    const seconds = this.sites ? now - this.startedAt : 0;
    if (board.beats !== this.lastBeat.beats) this.lastBeat = { beats: board.beats, at: now };
    const stall = now - this.lastBeat.at >= STALL_SECONDS ? this.describeStall(now - this.lastBeat.at) : undefined;
    if (seconds >= (request.timeout ?? Number.POSITIVE_INFINITY)) board.askToHalt("timeout");
    const halt: Halt | undefined = board.halt;
    if (halt && stall) conclude(this.cut(`${describeHalt(halt, request.timeout)}, while ${stall}`));
    // Typed arrays lie outside the heap and its limit.
    else if (process.memoryUsage.rss() > this.memory) conclude(this.outOfMemory());
    else if (!request.replay) {
      const facts = `${plural(board.executions, "execution")} in ${Math.round(seconds)} s`;
      this.progress.show(seconds, `smpi check: ${facts}, ${stall ?? "still searching"}`);
    }
  }

  private describeStall(seconds: number): string {
    const { rank, site } = this.board;
    if (!this.sites) return "the program was being loaded";
    const since = this.sites[site - 1] ? ` since ${this.sites[site - 1]}` : "";
    return `rank ${rank} has made no MPI call for ${Math.round(seconds)} s${since}`;
  }

  private outOfMemory(): Verdict {
    return this.cut(`the ${formatBytes(this.memory)} of memory ran out`);
  }

  private cut(reason: string): Verdict {
    const { halt, executions } = this.board;
    const line = `incomplete: ${reason}. No bug was found in ${plural(executions, "execution")}, but others remain`;
    return { code: halt === "interrupt" ? EXIT_INTERRUPTED : EXIT_INCOMPLETE, lines: [line] };
  }
}
