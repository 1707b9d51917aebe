import { type Sampling, sampleLocal, sharedMalloc } from "smpi";
import { type Run, samplingOf } from "../common/command-line.ts";
import type { Problem } from "./classes.ts";
import { Grid } from "./grid.ts";
import { buildBlock, multiply, type SparseMatrix } from "./matrix.ts";
import { addScaled, dot, scale } from "./vectors.ts";

/** Conjugate gradient steps in one solve. */
export const STEPS = 25;

const VECTOR_NAMES = ["x", "z", "r", "p", "q"] as const;
type Vectors = Readonly<Record<(typeof VECTOR_NAMES)[number], Float64Array>>;

export interface Estimate {
  readonly zeta: number;
  /** ‖x − Az‖ after the last solve. */
  readonly residual: number;
}

function allocateVectors(length: number, fold: boolean): Vectors {
  const total = VECTOR_NAMES.length * length;
  const memory = fold ? sharedMalloc(Float64Array, total) : new Float64Array(total);
  const [x, z, r, p, q] = VECTOR_NAMES.map((_, i) => memory.subarray(i * length, (i + 1) * length));
  return { x, z, r, p, q };
}

/** Finds an eigenvalue of A by solving Az = x over and over, each time with the last z as x. */
export class InverseIteration {
  private readonly shift: number;
  private readonly grid: Grid;
  private readonly block: SparseMatrix;
  private readonly vectors: Vectors;
  private readonly sampling: Sampling | undefined;

  constructor(run: Run<Problem>) {
    const { problem, fold } = run;
    this.shift = problem.shift;
    this.grid = new Grid(problem.n, fold);
    this.block = buildBlock(problem, this.grid.rows, this.grid.columns, fold);
    this.vectors = allocateVectors(this.grid.columns.length, fold);
    this.sampling = samplingOf(run, (problem.iterations + 1) * (STEPS + 1));
  }

  async estimate(iterations: number): Promise<Estimate> {
    const { x, z } = this.vectors;
    let [zeta, residual] = [Number.NaN, Number.NaN];
    x.fill(1);
    for (let iteration = 0; iteration < iterations; iteration++) {
      residual = await this.solve();
      const [xz, zz] = await this.grid.sum(dot(x, z), dot(z, z));
      zeta = this.shift + 1 / xz;
      scale(x, 1 / Math.sqrt(zz), z);
    }
    return { zeta, residual };
  }

  /** Solves Az = x by conjugate gradients, and returns ‖x − Az‖. */
  private async solve(): Promise<number> {
    const { grid } = this;
    const { x, z, r, p, q } = this.vectors;
    z.fill(0);
    r.set(x);
    p.set(x);
    let [rho] = await grid.sum(dot(r, r));
    for (let step = 0; step < STEPS; step++) {
      await this.applyMatrix(q, p);
      const [pq] = await grid.sum(dot(p, q));
      addScaled(z, z, rho / pq, p);
      addScaled(r, r, -rho / pq, q);
      const [nextRho] = await grid.sum(dot(r, r));
      addScaled(p, r, nextRho / rho, p);
      rho = nextRho;
    }
    await this.applyMatrix(q, z);
    addScaled(r, x, -1, q);
    const [squares] = await grid.sum(dot(r, r));
    return Math.sqrt(squares);
  }

  /** result = A · vector */
  private applyMatrix(result: Float64Array, vector: Float64Array): Promise<void> {
    const multiplyBlock = (): void => multiply(this.grid.product, this.block, vector);
    if (this.sampling) sampleLocal(this.sampling, multiplyBlock);
    else multiplyBlock();
    return this.grid.sumProducts(result);
  }
}
