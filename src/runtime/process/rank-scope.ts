import { Endpoint } from "../../mpi/endpoint.ts";
import type { ArrayType, TypedArray } from "../../mpi/span.ts";
import type { RankControl } from "../rank-control.ts";
import type { Block, Sampling } from "../sampling/blocks.ts";
import type { LoopGuard } from "../sampling/loop.ts";
import type { ConsoleState } from "./console.ts";
import { createGlobal } from "./global.ts";
import type { ProgramRun } from "./launcher.ts";
import type { Facade } from "./lazy-object.ts";
import { RankModules } from "./modules.ts";
import type { StreamName } from "./output.ts";
import { createProcess, type RankProcess } from "./process.ts";
import { checkCallback, Timers } from "./timers.ts";

export type StrayOrigin = "uncaughtException" | "unhandledRejection";

/** Unwinds a rank that has called `process.exit` or `abort`. */
const RANK_STOPPED: object = Object.freeze({ toString: (): string => "this rank has exited" });

/** Whether a stray exception or rejection is only the unwinding of a rank that has exited, and so no failure. */
export function isRankStop(error: unknown): boolean {
  return error === RANK_STOPPED;
}

/** The parts of a rank's process, each made on first use. */
class ProcessState {
  global: Facade | undefined;
  process: RankProcess | undefined;
  modules: RankModules | undefined;
  timers: Timers | undefined;
  console: ConsoleState | undefined;
  isExiting: boolean = false;
}

/**
 * All that transformed code sees of its rank, as `__rank`. There may be millions, so it has few fields and no closures.
 * Its members include the names of "smpi" that depend on the rank.
 */
export class RankScope extends Endpoint {
  readonly run: ProgramRun;
  isStopped: boolean = false;
  private parts: ProcessState | undefined = undefined;

  constructor(run: ProgramRun, control: RankControl) {
    super(run.job, control);
    this.run = run;
  }

  get control(): RankControl {
    return this.device as RankControl;
  }

  abort(code: number = 1): never {
    this.running(this.control).abort(Number.isInteger(code) ? code : 1);
    return this.stop();
  }

  sampleLocal(sampling: Sampling, block: Block): void {
    this.run.sample("sampleLocal", this.control.rank, sampling, block);
  }

  sampleGlobal(sampling: Sampling, block: Block): void {
    this.run.sample("sampleGlobal", this.control.rank, sampling, block);
  }

  sampleFlops(flops: number, block: Block): void {
    this.run.sample("sampleFlops", this.control.rank, flops, block);
  }

  sampleDelay(seconds: number, block: Block): void {
    this.run.sample("sampleDelay", this.control.rank, seconds, block);
  }

  /** The guard of a loop that `-sample` has wrapped. */
  sampledLoop(site: number, mayGiveUp: boolean): LoopGuard {
    return this.run.sampledLoop(site, this.control.rank, mayGiveUp);
  }

  /** `new type(argument)`, folded if that is a length above `longest`. */
  foldAbove<T extends TypedArray>(longest: number, site: number, type: ArrayType<T>, argument: number): T {
    const isLong = Number.isSafeInteger(argument) && argument > longest;
    return isLong ? this.run.memory.allocate(site, type, argument) : new type(argument);
  }

  sharedMalloc<T extends TypedArray>(type: ArrayType<T>, length: number): T {
    return this.run.memory.allocate(this.job.site, type, length);
  }

  sharedFree(array: TypedArray): void {
    this.run.memory.free(array);
  }

  get state(): ProcessState {
    this.parts ??= new ProcessState();
    return this.parts;
  }

  get global(): Facade {
    this.state.global ??= createGlobal(this);
    return this.state.global;
  }

  get process(): RankProcess {
    this.state.process ??= createProcess(this);
    return this.state.process;
  }

  get modules(): RankModules {
    this.state.modules ??= new RankModules(this);
    return this.state.modules;
  }

  get timers(): Timers {
    this.state.timers ??= new Timers(this);
    return this.state.timers;
  }

  /** The global object, for reading a name that no declaration gives. */
  globalWith(name: string): Facade {
    if (name in this.global) return this.global;
    throw new ReferenceError(`${name} is not defined`);
  }

  /** Notes the site of the MPI call that comes next. */
  at<T>(site: number, value: T): T {
    this.job.site = site;
    return this.running(value);
  }

  /** Passes the value through, unless the rank has stopped. */
  running<T>(value: T): T {
    if (this.isStopped) throw RANK_STOPPED;
    return value;
  }

  stop(): never {
    this.isStopped = true;
    throw RANK_STOPPED;
  }

  /** Notes an error that is about to become a rejection. */
  threw<T>(error: T): T {
    if (!this.isStopped) this.control.threw(error);
    return error;
  }

  /** Leaves an async function with an exception. The promise of a stopped rank never settles, so nothing follows it. */
  unwind(error: unknown): Promise<never> {
    if (this.isStopped) return new Promise(() => {});
    throw this.threw(error);
  }

  ended(): void {
    if (!this.isStopped) this.control.moduleEnded();
  }

  /** The entry module threw. */
  failed(error: unknown): void {
    this.uncaught(error);
    this.ended();
  }

  /** Calls the program as Node's event loop would. */
  callBack(callback: () => void): void {
    try {
      if (!this.isStopped) callback();
    } catch (error) {
      this.uncaught(error);
    }
  }

  /** Passes an error to the handlers that the program has put on `process`. False if there is none. */
  handle(error: unknown, origin: StrayOrigin): boolean {
    const own = this.parts?.process;
    try {
      return own !== undefined && (own.emit(origin, error, origin) || own.emit("uncaughtException", error, origin));
    } catch (handlerError) {
      this.fail(handlerError);
      return true;
    }
  }

  /** Calls back later in this turn. */
  soon(callback: () => void): void {
    checkCallback(callback);
    queueMicrotask(() => this.callBack(callback));
  }

  untimed<T>(work: () => T): T {
    return this.running(this.control).untimed(work);
  }

  write(stream: StreamName, content: string | Uint8Array): void {
    this.run.write(this.control.rank, stream, content);
  }

  private uncaught(error: unknown): void {
    if (!this.isStopped && !this.handle(error, "uncaughtException")) this.fail(error);
  }

  private fail(error: unknown): void {
    if (!this.isStopped) this.control.fail(error);
    this.isStopped = true;
  }
}
