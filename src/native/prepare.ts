import { loadProgram } from "../../transform/load-program.ts";
import type { Program, TransformOptions } from "../../transform/program.ts";
import type { Comm } from "../mpi/api/comm.ts";
import { InputError, isInputError } from "../support/errors.ts";

/** Bad input on some rank, which all ranks know of, so that they can end in good order and say it once. */
export class Refusal extends InputError {}

/** Does `work` on every rank. If it meets bad input on any, all throw a Refusal with the lowest such rank's message. */
export async function together<T>(world: Comm, work: () => Promise<T>): Promise<T> {
  let result: T | undefined;
  let fault = "";
  try {
    result = await work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    fault = error.message;
  }
  const firstFault = await world.allreduceValue(fault, (lower: string, higher: string) => lower || higher);
  if (firstFault) throw new Refusal(firstFault);
  return result as T;
}

/**
 * One rank transforms the program, and sends it to the others: a compiler for each rank of a node could exhaust its
 * memory. Ranks may have been given different programs, as `mpirun A : B` allows.
 */
export async function shareProgram(world: Comm, file: string, options: TransformOptions): Promise<Program> {
  const files = await world.allgatherValue(file);
  const sharers = (await world.split(files.indexOf(file))) as Comm;
  const program = await together(world, async () => (sharers.rank === 0 ? loadProgram(file, options) : undefined));
  return sharers.bcastValue(program);
}
