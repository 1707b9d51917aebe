// The right side of the equation: +1 where a cube of random numbers has its ten largest, −1 at its ten smallest.
import { type Comm, IN_PLACE, MAX, MIN } from "smpi";
import { allreduceReal } from "../common/collectives.ts";
import { Random, SEED } from "../common/random.ts";
import type { Block } from "./block.ts";

const CHARGES = 10;

interface Candidate {
  readonly value: number;
  /** Its x, y and z in the rank's block. */
  readonly position: readonly number[];
}

/** One rank's candidates for the charges of one sign, the best first. */
class Shortlist {
  readonly sign: number;
  private readonly candidates: Candidate[] = [];
  /** What `sign * value` must exceed to get on the list. */
  private bar: number = Number.NEGATIVE_INFINITY;

  constructor(sign: number) {
    this.sign = sign;
  }

  offer(value: number, x: number, y: number, z: number): void {
    const { sign, candidates } = this;
    if (sign * value <= this.bar) return;
    candidates.push({ value, position: [x, y, z] });
    candidates.sort((a, b) => sign * (b.value - a.value)).splice(CHARGES);
    if (candidates.length === CHARGES) this.bar = sign * candidates[CHARGES - 1].value;
  }

  /** The ranks agree on the best candidate left. Returns its position on the rank that has it. */
  async elect(comm: Comm): Promise<readonly number[] | undefined> {
    const own = this.candidates[0]?.value ?? this.sign * Number.NEGATIVE_INFINITY;
    const best = await allreduceReal(comm, own, this.sign > 0 ? MAX : MIN);
    const position = own === best ? this.candidates.shift()?.position : undefined;
    await comm.allreduce(IN_PLACE, position ? Int32Array.of(comm.rank, ...position) : new Int32Array(4), MAX);
    return position;
  }
}

function shortlist(block: Block, n: number): Shortlist[] {
  const [xAxis, yAxis, zAxis] = block.axes;
  const [largest, smallest] = [new Shortlist(1), new Shortlist(-1)];
  for (let z = 1; z <= zAxis.count; z++) {
    for (let y = 1; y <= yAxis.count; y++) {
      const random = new Random(SEED, xAxis.first + n * (yAxis.first + y - 1 + n * (zAxis.first + z - 1)));
      for (let x = 1; x <= xAxis.count; x++) {
        const value = random.next();
        largest.offer(value, x, y, z);
        smallest.offer(value, x, y, z);
      }
    }
  }
  return [largest, smallest];
}

/** Fills the owned points of `v`, a block of the cube of side `n`. */
export async function placeCharges(comm: Comm, v: Float64Array, block: Block, n: number): Promise<void> {
  const lists = shortlist(block, n);
  v.fill(0);
  await comm.barrier();
  for (let charge = 0; charge < CHARGES; charge++) {
    for (const list of lists) {
      const position = await list.elect(comm);
      if (position) v[position[0] + position[1] * block.row + position[2] * block.plane] = list.sign;
    }
  }
  await comm.barrier();
}
