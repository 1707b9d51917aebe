import { Clock } from "./clock.ts";
import { roomFor } from "./columns.ts";
import { Solver } from "./solver.ts";

/** Simulated time and the flows that share resources in it. It knows nothing of MPI. */
export class Kernel {
  readonly clock: Clock;
  readonly solver: Solver;

  constructor(precision: number, hostsInUse: number) {
    this.clock = new Clock(precision);
    this.solver = new Solver(this.clock, roomFor(hostsInUse));
  }

  /** Moves to the next moment at which something happens, and lets it happen. False when nothing ever will. */
  step(): boolean {
    this.solver.settle();
    return this.clock.advance();
  }
}
