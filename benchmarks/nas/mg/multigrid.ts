import { type Comm, MAX, type Sampling, SUM, sampleLocal, sharedMalloc } from "smpi";
import { allreduceReal } from "../common/collectives.ts";
import { type Run, samplingOf } from "../common/command-line.ts";
import { type Block, blockOf } from "./block.ts";
import { placeCharges } from "./charges.ts";
import type { Problem } from "./classes.ts";
import { Halo } from "./halo.ts";
import { addStencil, interpolate, measure, restrict, type Stencil } from "./operators.ts";

/** −A, so that adding it gives a residual. */
const MINUS_A: Stencil = [8 / 3, 0, -1 / 6, -1 / 12];

/** Smoothing once, and two residuals. */
const FINEST_SWEEPS_PER_CYCLE = 3;

interface Level {
  readonly block: Block;
  readonly halo: Halo;
  /** The solution on the finest level, and a correction to it on the others. */
  readonly u: Float64Array;
  /** The residual. */
  readonly r: Float64Array;
}

export interface Norm {
  readonly l2: number;
  readonly largest: number;
}

/** From side 2 up to side `n`. */
function allocateLevels(comm: Comm, n: number, fold: boolean): Level[] {
  const blocks = Array.from({ length: Math.log2(n) }, (_, i) => blockOf(comm, 2 << i));
  // One allocation for all: folding goes by call site, so a call for each array would lay them over each other.
  const total = blocks.reduce((sum, { length }) => sum + 2 * length, 0);
  const memory = fold ? sharedMalloc(Float64Array, total) : new Float64Array(total);
  let used = 0;
  const take = (length: number): Float64Array => {
    used += length;
    return memory.subarray(used - length, used);
  };
  return blocks.map((block) => ({
    block,
    halo: new Halo(comm, block, fold),
    u: take(block.length),
    r: take(block.length),
  }));
}

/** One rank's part in solving Au = v. */
export class Multigrid {
  readonly v: Float64Array;
  private readonly comm: Comm;
  private readonly problem: Problem;
  private readonly levels: readonly Level[];
  private readonly finest: Level;
  private readonly sampling: Sampling | undefined;

  constructor(comm: Comm, run: Run<Problem>) {
    const { problem, fold } = run;
    this.comm = comm;
    this.problem = problem;
    this.levels = allocateLevels(comm, problem.n, fold);
    this.finest = this.levels[this.levels.length - 1];
    const { length } = this.finest.block;
    this.v = fold ? sharedMalloc(Float64Array, length) : new Float64Array(length);
    this.sampling = samplingOf(run, FINEST_SWEEPS_PER_CYCLE * (problem.iterations + 1) + 2);
  }

  async buildRightSide(): Promise<void> {
    await placeCharges(this.comm, this.v, this.finest.block, this.problem.n);
    await this.finest.halo.exchange(this.v);
  }

  /** Runs V-cycles from u = 0, and returns the residual. */
  async solve(cycles: number): Promise<Float64Array> {
    const { finest, v } = this;
    finest.u.fill(0);
    await this.updateResidual(finest, v);
    await this.normOf(finest.r);
    for (let cycle = 0; cycle < cycles; cycle++) {
      await this.descend();
      await this.ascend();
      await this.updateResidual(finest, v);
    }
    return finest.r;
  }

  /** Of an array of the finest level, over all ranks. */
  async normOf(field: Float64Array): Promise<Norm> {
    const own = measure(field, this.finest.block);
    const largest = await allreduceReal(this.comm, own.largest, MAX);
    const squares = await allreduceReal(this.comm, own.squares, SUM);
    return { l2: Math.sqrt(squares / this.problem.n ** 3), largest };
  }

  /** Carries the residual down to the coarsest level. */
  private async descend(): Promise<void> {
    for (let k = this.levels.length - 1; k > 0; k--) {
      const [coarse, fine] = [this.levels[k - 1], this.levels[k]];
      restrict(coarse.r, coarse.block, fine.r, fine.block);
      await coarse.halo.exchange(coarse.r);
    }
  }

  /** Carries a correction up to the finest level, improving it on each. */
  private async ascend(): Promise<void> {
    const { levels, finest } = this;
    levels[0].u.fill(0);
    await this.smooth(levels[0]);
    for (let k = 1; k < levels.length; k++) {
      const [coarse, fine] = [levels[k - 1], levels[k]];
      if (fine !== finest) fine.u.fill(0);
      interpolate(fine.u, fine.block, coarse.u, coarse.block);
      await fine.halo.wakeIdleRanks(fine.u);
      await this.updateResidual(fine, fine === finest ? this.v : fine.r);
      await this.smooth(fine);
    }
  }

  /** r = rightSide − Au */
  private updateResidual(level: Level, rightSide: Float64Array): Promise<void> {
    return this.sweep(level, level.r, rightSide, MINUS_A, level.u);
  }

  /** u += Sr */
  private smooth(level: Level): Promise<void> {
    return this.sweep(level, level.u, level.u, this.problem.smoother, level.r);
  }

  private sweep(
    level: Level,
    result: Float64Array,
    base: Float64Array,
    stencil: Stencil,
    a: Float64Array,
  ): Promise<void> {
    const compute = (): void => addStencil(result, base, stencil, a, level.block);
    // Sampling replays one mean, so it suits only the sweeps of one size.
    if (this.sampling && level === this.finest) sampleLocal(this.sampling, compute);
    else compute();
    return level.halo.exchange(result);
  }
}
