import { blocks, IN_PLACE, SUM, sharedMalloc, world } from "smpi";
import { PASSES, type Problem } from "./classes.ts";
import { accumulate, countKeys, placeKeys } from "./counting.ts";
import { Keys } from "./keys.ts";

/** What dealing out the buckets means for this rank. */
interface Deal {
  /** How many of its keys go to each rank. */
  readonly sendCounts: Int32Array;
  /** It gets the keys from `lowest` up to, but without, `end`. */
  readonly lowest: number;
  readonly end: number;
  /** How many keys go to the ranks before it. */
  readonly keysBefore: number;
}

/** Deals the buckets in order, moving on to the next rank whenever the ranks so far have their fair share. */
function dealBuckets(keys: Keys, ownSizes: Int32Array, totalSizes: Int32Array): Deal {
  const sendCounts = new Int32Array(world.size);
  let [bucketsBefore, ownBuckets, keysBefore, dealt, rank] = [0, 0, 0, 0, 0];
  for (let bucket = 0; bucket < ownSizes.length; bucket++) {
    sendCounts[rank] += ownSizes[bucket];
    dealt += totalSizes[bucket];
    if (rank === world.rank) ownBuckets++;
    if (rank < world.rank) {
      bucketsBefore++;
      keysBefore = dealt;
    }
    if (dealt >= (rank + 1) * keys.values.length && rank + 1 < world.size) rank++;
  }
  const lowest = bucketsBefore << keys.bucketShift;
  return { sendCounts, lowest, end: lowest + (ownBuckets << keys.bucketShift), keysBefore };
}

/** One rank's part in ranking the keys. */
export class BucketSort {
  private readonly problem: Problem;
  private readonly fold: boolean;
  private readonly keys: Keys;
  /** The same keys, bucket after bucket. */
  private readonly grouped: Int32Array;
  /** Room for `received`, which changes its length from pass to pass. */
  private inbox: Int32Array = new Int32Array(0);
  private received: Int32Array = this.inbox;
  private lowest: number = 0;
  /** For each value from `lowest` on, how many received keys are smaller. */
  private smaller: Int32Array = new Int32Array(1);

  constructor(problem: Problem, fold: boolean) {
    this.problem = problem;
    this.fold = fold;
    this.keys = new Keys(problem, fold);
    const { length } = this.keys.values;
    this.grouped = fold ? sharedMalloc(Int32Array, length) : new Int32Array(length);
  }

  /** Ranks all keys, and returns how many test keys this rank found in their official place. */
  async pass(pass: number): Promise<number> {
    const { keys, problem } = this;
    if (world.rank === 0) {
      keys.change(pass, pass);
      keys.change(pass + PASSES, problem.maxKey - pass);
    }
    const ownSizes = this.groupByBucket();

    // The test keys travel with the bucket sizes: each is 0 on all ranks but the one that holds it.
    const totals = new Int32Array(problem.buckets + problem.testIndices.length);
    const testKeys = totals.subarray(problem.buckets);
    totals.set(ownSizes);
    testKeys.set(problem.testIndices.map((index) => keys.values[index - keys.first] ?? 0));
    await world.allreduce(IN_PLACE, totals, SUM);

    const deal = dealBuckets(keys, ownSizes, totals);
    await this.exchange(deal.sendCounts);
    this.rankReceived(deal);
    return testKeys.filter((key, test) => this.isInPlace(key, test, pass, deal)).length;
  }

  /** The keys received in the last pass, each put where its rank says. Call it once. */
  sortedKeys(): Int32Array {
    const { length } = this.received;
    const sorted = this.fold ? sharedMalloc(Int32Array, length) : new Int32Array(length);
    placeKeys(this.received, this.lowest, 0, this.smaller, sorted);
    return sorted;
  }

  /** Returns the sizes of the buckets. */
  private groupByBucket(): Int32Array {
    const { values, bucketShift, knownSizes } = this.keys;
    const sizes = new Int32Array(this.problem.buckets);
    countKeys(values, 0, bucketShift, sizes);
    const starts = sizes.slice();
    accumulate(starts);
    placeKeys(values, 0, bucketShift, starts, this.grouped);
    return this.fold ? knownSizes : sizes;
  }

  private async exchange(sendCounts: Int32Array): Promise<void> {
    const receiveCounts = new Int32Array(world.size);
    await world.alltoall(sendCounts, receiveCounts);
    const length = receiveCounts.reduce((sum, count) => sum + count);
    if (length > this.inbox.length) this.growInbox(length);
    this.received = this.inbox.subarray(0, length);
    await world.alltoallv(blocks(this.grouped, sendCounts), blocks(this.received, receiveCounts));
  }

  private growInbox(length: number): void {
    // Each pass changes two keys, so this is enough for the later passes too.
    const room = length + 2 * PASSES;
    this.inbox = this.fold ? sharedMalloc(Int32Array, room) : new Int32Array(room);
    // Nothing arrives in folded memory. These keys stand in, so that ranking them takes a realistic time.
    if (this.fold) this.inbox.set(this.grouped.subarray(0, room));
  }

  private rankReceived({ lowest, end }: Deal): void {
    let slots = this.smaller.length;
    while (slots < end - lowest) slots *= 2;
    if (slots > this.smaller.length) this.smaller = new Int32Array(slots);
    this.lowest = lowest;
    countKeys(this.received, lowest, 0, this.smaller);
    accumulate(this.smaller);
  }

  private isInPlace(key: number, test: number, pass: number, { lowest, end, keysBefore }: Deal): boolean {
    const { testRanks, testSigns, testLags } = this.problem;
    const official = testRanks[test] + testSigns[test] * (pass - testLags[test]);
    return key >= lowest && key < end && keysBefore + this.smaller[key - lowest] === official;
  }
}
