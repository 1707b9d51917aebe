// Sizes and verification values of NPB 3.4-MPI, NASA Ames Research Center.
import type { Classes } from "../common/command-line.ts";
import type { Stencil } from "./operators.ts";

export interface Problem {
  /** The side of the finest grid. */
  readonly n: number;
  readonly iterations: number;
  readonly smoother: Stencil;
  /** The official norm of the last residual. */
  readonly norm: number;
}

const SMALL_SMOOTHER: Stencil = [-3 / 8, 1 / 32, -1 / 64, 0];
const LARGE_SMOOTHER: Stencil = [-3 / 17, 1 / 33, -1 / 61, 0];

export const CLASSES: Classes<Problem> = {
  S: { n: 32, iterations: 4, smoother: SMALL_SMOOTHER, norm: 5.307707005734e-5 },
  W: { n: 128, iterations: 4, smoother: SMALL_SMOOTHER, norm: 6.467329375339e-6 },
  A: { n: 256, iterations: 4, smoother: SMALL_SMOOTHER, norm: 2.433365309069e-6 },
  B: { n: 256, iterations: 20, smoother: LARGE_SMOOTHER, norm: 1.800564401355e-6 },
  C: { n: 512, iterations: 20, smoother: LARGE_SMOOTHER, norm: 5.70673228574e-7 },
};
