// Sizes and verification values of NPB 3.4-MPI, NASA Ames Research Center.
import type { Classes } from "../common/command-line.ts";

export interface Problem {
  readonly keys: number;
  /** Keys are below this. */
  readonly maxKey: number;
  readonly buckets: number;
  readonly maxRanks: number;
  /** In pass t, `testRanks[j] + testSigns[j] * (t - testLags[j])` keys are smaller than key `testIndices[j]`. */
  readonly testIndices: readonly number[];
  readonly testRanks: readonly number[];
  readonly testSigns: readonly number[];
  readonly testLags: readonly number[];
}

export const PASSES = 10;

export const CLASSES: Classes<Problem> = {
  S: {
    keys: 65536,
    maxKey: 2048,
    buckets: 512,
    maxRanks: 128,
    testIndices: [48427, 17148, 23627, 62548, 4431],
    testRanks: [0, 18, 346, 64917, 65463],
    testSigns: [1, 1, 1, -1, -1],
    testLags: [0, 0, 0, 0, 0],
  },
  W: {
    keys: 1048576,
    maxKey: 65536,
    buckets: 1024,
    maxRanks: 1024,
    testIndices: [357773, 934767, 875723, 898999, 404505],
    testRanks: [1249, 11698, 1039987, 1043896, 1048018],
    testSigns: [1, 1, -1, -1, -1],
    testLags: [2, 2, 0, 0, 0],
  },
  A: {
    keys: 8388608,
    maxKey: 524288,
    buckets: 1024,
    maxRanks: 1024,
    testIndices: [2112377, 662041, 5336171, 3642833, 4250760],
    testRanks: [104, 17523, 123928, 8288932, 8388264],
    testSigns: [1, 1, 1, -1, -1],
    testLags: [1, 1, 1, 1, 1],
  },
  B: {
    keys: 33554432,
    maxKey: 2097152,
    buckets: 1024,
    maxRanks: 1024,
    testIndices: [41869, 812306, 5102857, 18232239, 26860214],
    testRanks: [33422937, 10244, 59149, 33135281, 99],
    testSigns: [-1, 1, 1, -1, 1],
    testLags: [0, 0, 0, 0, 0],
  },
  C: {
    keys: 134217728,
    maxKey: 8388608,
    buckets: 1024,
    maxRanks: 1024,
    testIndices: [44172927, 72999161, 74326391, 129606274, 21736814],
    testRanks: [61147, 882988, 266290, 133997595, 133525895],
    testSigns: [1, 1, 1, -1, -1],
    testLags: [0, 0, 0, 0, 0],
  },
};
