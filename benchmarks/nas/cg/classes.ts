// Sizes and verification values of NPB 3.4-MPI, NASA Ames Research Center.
import type { Classes } from "../common/command-line.ts";

export interface Problem {
  /** The order of the matrix. */
  readonly n: number;
  /** Random entries in each of the sparse vectors that make up the matrix. */
  readonly nonzeros: number;
  readonly iterations: number;
  readonly shift: number;
  /** The official eigenvalue estimate. */
  readonly zeta: number;
}

export const CLASSES: Classes<Problem> = {
  S: { n: 1400, nonzeros: 7, iterations: 15, shift: 10, zeta: 8.5971775078648 },
  W: { n: 7000, nonzeros: 8, iterations: 15, shift: 12, zeta: 10.362595087124 },
  A: { n: 14000, nonzeros: 11, iterations: 15, shift: 20, zeta: 17.130235054029 },
  B: { n: 75000, nonzeros: 13, iterations: 75, shift: 60, zeta: 22.712745482631 },
  C: { n: 150000, nonzeros: 15, iterations: 75, shift: 110, zeta: 28.973605592845 },
};
