import { sharedMalloc, world } from "smpi";
import { Random, SEED } from "../common/random.ts";
import { PASSES, type Problem } from "./classes.ts";

const DRAWS_PER_KEY = 4;

/** One rank's share of the unsorted keys. */
export class Keys {
  readonly values: Int32Array;
  /** The index of `values[0]` among all ranks' keys. */
  readonly first: number;
  /** A key's bucket is `key >> bucketShift`. */
  readonly bucketShift: number;
  /** The true size of each bucket. A folded run cannot count it from `values`, yet must send the same messages. */
  readonly knownSizes: Int32Array;
  /** A private copy of the keys that the passes change. */
  private readonly changing: Int32Array = new Int32Array(2 * PASSES + 1);

  constructor({ keys, maxKey, buckets }: Problem, fold: boolean) {
    const length = keys / world.size;
    this.values = fold ? sharedMalloc(Int32Array, length) : new Int32Array(length);
    this.first = world.rank * length;
    this.bucketShift = Math.log2(maxKey / buckets);
    this.knownSizes = new Int32Array(buckets);
    this.generate(maxKey);
  }

  /** Changes one of the first few keys. */
  change(index: number, key: number): void {
    this.knownSizes[this.changing[index] >> this.bucketShift]--;
    this.knownSizes[key >> this.bucketShift]++;
    this.values[index] = this.changing[index] = key;
  }

  /** A key is the mean of four uniform numbers, so the middle buckets are the fullest. */
  private generate(maxKey: number): void {
    const { values, knownSizes, bucketShift, changing } = this;
    const random = new Random(SEED, DRAWS_PER_KEY * this.first);
    for (let i = 0; i < values.length; i++) {
      let sum = 0;
      for (let draw = 0; draw < DRAWS_PER_KEY; draw++) sum += random.next();
      const key = Math.floor((maxKey / DRAWS_PER_KEY) * sum);
      values[i] = key;
      knownSizes[key >> bucketShift]++;
      if (i < changing.length) changing[i] = key;
    }
  }
}
