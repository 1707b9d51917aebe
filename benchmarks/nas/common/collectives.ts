import { type Comm, IN_PLACE, MAX, type Op } from "smpi";

/**
 * NPB reads its settings on rank 0 and broadcasts them. Here every rank reads the command line,
 * but the broadcasts stay, each of that many integers, so that the traffic is NPB's.
 */
export async function broadcastSettings(comm: Comm, lengths: readonly number[] = [1]): Promise<void> {
  for (const length of lengths) await comm.bcast(new Int32Array(length));
}

export async function allreduceReal(comm: Comm, value: number, op: Op): Promise<number> {
  const cell = Float64Array.of(value);
  await comm.allreduce(IN_PLACE, cell, op);
  return cell[0];
}

/** The longest of the ranks' times, on rank 0. */
export async function slowest(comm: Comm, seconds: number): Promise<number> {
  const longest = new Float64Array(1);
  await comm.reduce(Float64Array.of(seconds), longest, MAX);
  return longest[0];
}
