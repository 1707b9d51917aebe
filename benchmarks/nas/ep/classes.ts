// Sizes and verification values of NPB 3.4-MPI, NASA Ames Research Center.
import type { Classes } from "../common/command-line.ts";

export interface Problem {
  readonly log2Pairs: number;
  /** The official sums of the Gaussian deviates. */
  readonly sumX: number;
  readonly sumY: number;
}

export const CLASSES: Classes<Problem> = {
  S: { log2Pairs: 24, sumX: -3247.83465203474, sumY: -6958.407078382297 },
  W: { log2Pairs: 25, sumX: -2863.319731645753, sumY: -6320.053679109499 },
  A: { log2Pairs: 28, sumX: -4295.875165629892, sumY: -15807.32573678431 },
  B: { log2Pairs: 30, sumX: 40338.15542441498, sumY: -26606.69192809235 },
  C: { log2Pairs: 32, sumX: 47643.67927995374, sumY: -80840.72988043731 },
};
