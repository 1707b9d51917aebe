import { BYTE_CODE, DATATYPE_BYTES, DERIVED_CODE } from "../codes.ts";
import type { Action } from "./actions.ts";

/** What the ranks of a replay share. */
export interface Stage {
  /** The trace's own ranks. An extrapolated replay has several groups of that many. */
  readonly groupSize: number;
  /** Tells the user of a derived datatype. */
  warnOfDerived(action: Action): void;
  /** Ends the replay over a line that cannot be carried out, as bad input. The result is to be thrown. */
  fault(action: Action, cause: string, fix: string): Error;
}

/** How one rank of the replay reads the lines of the recorded rank that it plays. */
export class Seat {
  readonly stage: Stage;
  /** The rank in the trace. */
  readonly recorded: number;
  /** The first rank of its group. */
  readonly offset: number;
  /** The datatype of a line that names none. */
  defaultType: number = BYTE_CODE;

  constructor(stage: Stage, rank: number) {
    this.stage = stage;
    this.recorded = rank % stage.groupSize;
    this.offset = rank - this.recorded;
  }

  /** The size of the datatype that is, or would be, the argument at `index`. */
  bytesOfType(action: Action, index: number): number {
    const code = action.values[index] ?? this.defaultType;
    if (code === DERIVED_CODE) this.stage.warnOfDerived(action);
    return DATATYPE_BYTES.get(code) as number;
  }
}
