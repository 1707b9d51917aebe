import { Heap } from "./heap.ts";

export const NOT_QUEUED = -1;

export interface Queued {
  /** The number under which its queue knows it, or NOT_QUEUED. Only the queue writes it. */
  position: number;
}

/** Objects by time, and of equal times the one that was set first. */
export class EventQueue<T extends Queued> {
  private readonly heap: Heap = new Heap();
  /** By their numbers in the heap. */
  private readonly items: (T | undefined)[] = [];
  private readonly freeNumbers: number[] = [];

  get size(): number {
    return this.heap.size;
  }

  get firstTime(): number {
    return this.heap.firstKey;
  }

  /** The queue must not be empty. */
  get first(): T {
    return this.items[this.heap.first] as T;
  }

  timeOf(item: T): number {
    return this.heap.keyOf(item.position);
  }

  /** In no particular order. */
  all(): T[] {
    return this.items.filter((item) => item !== undefined);
  }

  /** Adds the item, or moves it if it is queued already. */
  set(item: T, time: number): void {
    let number = item.position;
    if (number === NOT_QUEUED) {
      number = this.freeNumbers.pop() ?? this.items.length;
      this.items[number] = item;
      item.position = number;
    } else {
      this.heap.delete(number);
    }
    this.heap.add(number, time);
  }

  /** The queue must not be empty. */
  takeFirst(): T {
    const { first } = this;
    this.delete(first);
    return first;
  }

  delete(item: T): void {
    const number = item.position;
    if (number === NOT_QUEUED) return;
    item.position = NOT_QUEUED;
    this.heap.delete(number);
    this.items[number] = undefined;
    this.freeNumbers.push(number);
  }
}
