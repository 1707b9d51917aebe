// What the supervising thread writes into the memory that it shares with the simulating one.
export const NO_SIGNAL = 0;
export const TICK = 1;
export const INTERRUPT = 2;

/** The global through which the supervisor reaches a simulation that a rank's endless loop keeps from listening. */
export const INTERRUPT_HOOK = "smpi.interrupt";

export interface ThreadData {
  readonly args: string[];
  readonly signal: Int32Array;
}
