// Sizes and verification values of NPB 3.4-MPI, NASA Ames Research Center.
import type { Classes } from "../common/command-line.ts";

export interface Problem {
  /** A source emits `samples` records, give or take `deviation`. */
  readonly samples: number;
  readonly deviation: number;
  readonly sources: number;
  /** The official checksum of each graph. None is published for class C. */
  readonly checksums?: Readonly<Record<string, number>>;
}

export const CLASSES: Classes<Problem> = {
  S: { samples: 1728, deviation: 128, sources: 4, checksums: { BH: 30892725, WH: 67349758, SH: 58875767 } },
  W: { samples: 13824, deviation: 256, sources: 8, checksums: { BH: 4102461, WH: 204280762, SH: 186944764 } },
  A: { samples: 110592, deviation: 512, sources: 16, checksums: { BH: 17809491, WH: 1289925229, SH: 610856482 } },
  B: { samples: 884736, deviation: 1024, sources: 32, checksums: { BH: 4317114, WH: 7877279917, SH: 1836863082 } },
  C: { samples: 7077888, deviation: 2048, sources: 64 },
};
