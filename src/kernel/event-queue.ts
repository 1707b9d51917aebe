export const NOT_QUEUED = -1;

export interface Queued {
  /** Where the item stands in its queue, or NOT_QUEUED. Only the queue writes it. */
  position: number;
}

const INITIAL_CAPACITY = 64;

/** A binary heap by time. Items of equal time leave in the order that they came, which keeps runs repeatable. */
export class EventQueue<T extends Queued> {
  /** In heap order. */
  readonly items: T[] = [];
  /** Time and arrival number of each item, side by side, so that sifting does not visit the items. */
  private keys: Float64Array = new Float64Array(2 * INITIAL_CAPACITY);
  private arrivals: number = 0;

  get size(): number {
    return this.items.length;
  }

  get firstTime(): number {
    return this.items.length === 0 ? Number.POSITIVE_INFINITY : this.keys[0];
  }

  timeOf(item: T): number {
    return this.keys[2 * item.position];
  }

  /** Adds the item, or moves it if it is queued already. */
  set(item: T, time: number): void {
    if (item.position !== NOT_QUEUED) {
      this.place(item, item.position, time, this.arrivals++);
      return;
    }
    if (2 * this.items.length === this.keys.length) this.grow();
    this.siftUp(item, this.items.push(item) - 1, time, this.arrivals++);
  }

  /** The queue must not be empty. */
  takeFirst(): T {
    const first = this.items[0];
    this.delete(first);
    return first;
  }

  delete(item: T): void {
    const hole = item.position;
    if (hole === NOT_QUEUED) return;
    item.position = NOT_QUEUED;
    const last = this.items.pop() as T;
    const end = 2 * this.items.length;
    if (last !== item) this.place(last, hole, this.keys[end], this.keys[end + 1]);
  }

  /** Sinks the hole to a leaf, then lets the item rise: half the comparisons of sifting the item down. */
  private place(item: T, start: number, time: number, arrival: number): void {
    const { items, keys } = this;
    let hole = start;
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && this.precedes(keys[2 * child + 2], keys[2 * child + 3], child)) child++;
      this.move(child, hole);
      hole = child;
    }
    this.siftUp(item, hole, time, arrival);
  }

  private siftUp(item: T, start: number, time: number, arrival: number): void {
    let hole = start;
    while (hole > 0 && this.precedes(time, arrival, (hole - 1) >> 1)) {
      this.move((hole - 1) >> 1, hole);
      hole = (hole - 1) >> 1;
    }
    this.items[hole] = item;
    this.keys[2 * hole] = time;
    this.keys[2 * hole + 1] = arrival;
    item.position = hole;
  }

  private precedes(time: number, arrival: number, position: number): boolean {
    const other = this.keys[2 * position];
    return time < other || (time === other && arrival < this.keys[2 * position + 1]);
  }

  private move(from: number, to: number): void {
    const item = this.items[from];
    this.items[to] = item;
    this.keys[2 * to] = this.keys[2 * from];
    this.keys[2 * to + 1] = this.keys[2 * from + 1];
    item.position = to;
  }

  private grow(): void {
    const keys = new Float64Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
  }
}
