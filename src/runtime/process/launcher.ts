import type { Program } from "../../../transform/program.ts";
import type { Job } from "../../mpi/job.ts";
import { FoldedMemory } from "../folding.ts";
import type { Launcher, RankControl, StraightLine } from "../rank-control.ts";
import { type Block, checkMacro, runBlock, type Sampling } from "../sampling/blocks.ts";
import { ALWAYS_RUN, type LoopGuard, SampledLoop } from "../sampling/loop.ts";
import type { Sampler } from "../sampling/sampler.ts";
import { CompiledProgram, type Factory } from "./compiled-program.ts";
import { describeError } from "./describe-error.ts";
import { type RankWrite, tagLines, type Write } from "./output.ts";
import { emitExit } from "./process.ts";
import { isRankStop, RankScope, type StrayOrigin } from "./rank-scope.ts";

export interface LaunchOptions {
  /** What follows the program's name on the command line. */
  readonly args: readonly string[];
  readonly seed: number;
  /** Compile the program anew for each rank, so that ranks do not slow each other's code down. */
  readonly compileEach: boolean;
  readonly tagOutput: boolean;
  /** Whether `sharedMalloc` shares. */
  readonly folding: boolean;
  /** Without one, every sampled block just runs. */
  readonly sampler?: Sampler;
  /** The rank is a process of a real job: it keeps Node's own clocks. */
  readonly real?: boolean;
  readonly write: Write;
}

async function awaitEach(program: StraightLine): Promise<void> {
  for (let step = program.next(); !step.done; ) {
    try {
      step = program.next(await step.value);
    } catch (error) {
      step = program.throw(error);
    }
  }
}

/** One run of a program: what its ranks have in common. */
export class ProgramRun implements Launcher {
  readonly program: Program;
  readonly compiled: CompiledProgram;
  readonly job: Job;
  readonly options: LaunchOptions;
  readonly memory: FoldedMemory;
  readonly write: RankWrite;
  /** Only a rank that has touched `process` can have handlers or an exit code. */
  readonly withProcess: Map<RankControl, RankScope> = new Map();

  constructor(compiled: CompiledProgram, job: Job, options: LaunchOptions) {
    this.program = compiled.program;
    this.compiled = compiled;
    this.job = job;
    this.options = options;
    this.memory = new FoldedMemory(options.folding);
    this.write = options.tagOutput
      ? tagLines(options.write)
      : (_, stream, content): void => options.write(stream, content);
  }

  start(rank: RankControl): void {
    const started = this.factoryOf(this.compiled, rank)(new RankScope(this, rank));
    if (!this.program.isStraightLine) return;
    if (rank.runStraight) rank.runStraight(started as StraightLine);
    else awaitEach(started as StraightLine);
  }

  end(rank: RankControl): void {
    const scope = this.withProcess.get(rank);
    this.withProcess.delete(rank);
    scope?.callBack(() => {
      const code = emitExit(scope);
      if (code !== 0) rank.exit(code);
    });
  }

  /** Whether an error that reached Node is no failure: the unwinding of a rank that exited, or one that `rank` handles. */
  absorbs(error: unknown, origin: StrayOrigin, rank: RankControl | undefined): boolean {
    const scope = rank && this.withProcess.get(rank);
    return isRankStop(error) || (scope?.handle(error, origin) ?? false);
  }

  describeError(error: unknown): string {
    return describeError(error, this.program);
  }

  sample(macro: string, rank: number, first: Sampling | number, block: Block): void {
    const { sampler } = this.options;
    checkMacro(macro, first, block);
    if (!sampler) runBlock(this.job, macro, this.job.site, block);
    else if (typeof first === "number") sampler.chargeStated(macro, rank, first);
    else sampler.sample(macro, rank, first, block);
  }

  sampledLoop(site: number, rank: number, mayGiveUp: boolean): LoopGuard {
    const { sampler } = this.options;
    return sampler ? new SampledLoop(sampler, this.job, site, rank, mayGiveUp) : ALWAYS_RUN;
  }

  factoryOf(compiled: CompiledProgram, rank: RankControl): Factory {
    return this.options.compileEach ? rank.untimed(() => compiled.compile(rank.rank)) : compiled.factory;
  }
}

/** Cheap from the second time on: the compiled code and the shared modules stay with `program`. */
export async function createLauncher(program: Program, job: Job, options: LaunchOptions): Promise<ProgramRun> {
  return new ProgramRun(await CompiledProgram.of(program), job, options);
}
