import { grown } from "../support/grow.ts";

/** In place of a number that names something. */
export const NONE = -1;

// A place is a position in the heap plus one, so that a new table says that nothing is queued.
const ABSENT = 0;
const FOLLOWER = -1;
const INITIAL_CAPACITY = 16;

/**
 * Small integers by ascending key; equal keys leave in the order that they came, which keeps runs repeatable.
 * It is a binary heap in typed arrays. An id that comes straight after one with the same key follows it in a list,
 * outside the heap, so that ranks in lockstep cost O(1) each.
 */
export class Heap {
  size: number = 0;
  private heapSize: number = 0;
  // By position in the heap.
  private ids: Int32Array = new Int32Array(INITIAL_CAPACITY);
  /** The key and the arrival number, side by side. */
  private orders: Float64Array = new Float64Array(2 * INITIAL_CAPACITY).fill(Number.POSITIVE_INFINITY);
  // By id.
  private places: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private keys: Float64Array = new Float64Array(INITIAL_CAPACITY);
  private followers: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private leaders: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private arrivals: number = 0;
  private newest: number = NONE;

  /** Infinity when the heap is empty. */
  get firstKey(): number {
    return this.orders[0];
  }

  /** The heap must not be empty. */
  get first(): number {
    return this.ids[0];
  }

  has(id: number): boolean {
    return id < this.places.length && this.places[id] !== ABSENT;
  }

  keyOf(id: number): number {
    return this.keys[id];
  }

  /** The id must not be in the heap. */
  add(id: number, key: number): void {
    if (id >= this.places.length) this.makeRoomFor(id);
    const { newest, keys } = this;
    this.size++;
    this.newest = id;
    this.followers[id] = NONE;
    keys[id] = key;
    if (newest !== NONE && keys[newest] === key) {
      this.places[id] = FOLLOWER;
      this.followers[newest] = id;
      this.leaders[id] = newest;
      return;
    }
    if (this.heapSize === this.ids.length) this.growHeap();
    this.siftUp(id, this.heapSize++, key, this.arrivals++);
  }

  /** The id must be in the heap. */
  delete(id: number): void {
    const { places, followers } = this;
    const place = places[id];
    const follower = followers[id];
    places[id] = ABSENT;
    this.size--;
    if (this.newest === id) this.newest = NONE;
    if (place === FOLLOWER) {
      followers[this.leaders[id]] = follower;
      if (follower !== NONE) this.leaders[follower] = this.leaders[id];
    } else if (follower !== NONE) {
      this.ids[place - 1] = follower;
      places[follower] = place;
    } else if (--this.heapSize >= place) {
      this.fill(place - 1);
    } else if (this.heapSize === 0) {
      this.orders[0] = Number.POSITIVE_INFINITY;
    }
  }

  /** Sinks the hole to a leaf, then lets the last entry rise from there: half the comparisons of sifting it down. */
  private fill(start: number): void {
    const { ids, orders, places, heapSize } = this;
    let hole = start;
    for (let child = 2 * hole + 1; child < heapSize; child = 2 * hole + 1) {
      if (child + 1 < heapSize) {
        const left = orders[2 * child];
        const right = orders[2 * child + 2];
        // As a sum, this needs no branch, and one here could not be predicted.
        child += right === left ? +(orders[2 * child + 3] < orders[2 * child + 1]) : +(right < left);
      }
      ids[hole] = ids[child];
      orders[2 * hole] = orders[2 * child];
      orders[2 * hole + 1] = orders[2 * child + 1];
      places[ids[hole]] = hole + 1;
      hole = child;
    }
    this.siftUp(ids[heapSize], hole, orders[2 * heapSize], orders[2 * heapSize + 1]);
  }

  private siftUp(id: number, start: number, key: number, arrival: number): void {
    const { ids, orders, places } = this;
    let hole = start;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      const parentKey = orders[2 * parent];
      if (parentKey < key || (parentKey === key && orders[2 * parent + 1] < arrival)) break;
      ids[hole] = ids[parent];
      orders[2 * hole] = parentKey;
      orders[2 * hole + 1] = orders[2 * parent + 1];
      places[ids[hole]] = hole + 1;
      hole = parent;
    }
    ids[hole] = id;
    orders[2 * hole] = key;
    orders[2 * hole + 1] = arrival;
    places[id] = hole + 1;
  }

  private growHeap(): void {
    this.ids = grown(this.ids, 0);
    this.orders = grown(this.orders, 0);
  }

  private makeRoomFor(id: number): void {
    this.places = grown(this.places, id + 1);
    this.keys = grown(this.keys, id + 1);
    this.followers = grown(this.followers, id + 1);
    this.leaders = grown(this.leaders, id + 1);
  }
}
