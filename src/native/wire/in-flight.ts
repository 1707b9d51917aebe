import type { TypedArray } from "../../mpi/span.ts";
import { fixedWords, type Mpi } from "../library/mpi.ts";

const FIRST_CAPACITY = 64;

/** Something that is finished once all that holds it has let go. Whoever makes it holds it first. */
export abstract class Countdown {
  private holds: number = 1;

  protected abstract finish(): void;

  hold(): void {
    this.holds++;
  }

  release(): void {
    if (--this.holds === 0) this.finish();
  }
}

interface Entry {
  /** Referenced so that it is not collected while the library uses it. */
  readonly memory: TypedArray | undefined;
  readonly owner: Countdown | undefined;
}

/** The library's requests that have not ended. */
export class InFlight {
  private readonly mpi: Mpi;
  private readonly entries: Entry[] = [];
  /** The entries' handles, side by side as C wants them. */
  private handles: Int32Array;
  private ended: Int32Array = fixedWords(FIRST_CAPACITY);

  constructor(mpi: Mpi) {
    this.mpi = mpi;
    this.handles = fixedWords(FIRST_CAPACITY * mpi.handleWords);
  }

  get count(): number {
    return this.entries.length;
  }

  /** Holds `memory` and `owner` until the request that was started last has ended. */
  adopt(memory: TypedArray | undefined, owner: Countdown | undefined): void {
    const { mpi, entries } = this;
    if (mpi.testLast()) return;
    if (entries.length === this.ended.length) this.grow();
    const { handleWords, request } = mpi;
    for (let word = 0; word < handleWords; word++) this.handles[entries.length * handleWords + word] = request[word];
    entries.push({ memory, owner });
    owner?.hold();
  }

  /** True if any request has ended. */
  poll(): boolean {
    const { entries, ended } = this;
    const count = entries.length > 0 ? this.mpi.testSome(this.handles, entries.length, ended) : 0;
    if (count > 1) ended.subarray(0, count).sort();
    // From the back, so that filling a gap never moves an entry that has ended.
    for (let i = count - 1; i >= 0; i--) this.remove(ended[i]).owner?.release();
    return count > 0;
  }

  private remove(index: number): Entry {
    const { entries, handles } = this;
    const { handleWords } = this.mpi;
    const removed = entries[index];
    const last = entries.length - 1;
    for (let word = 0; word < handleWords; word++)
      handles[index * handleWords + word] = handles[last * handleWords + word];
    entries[index] = entries[last];
    entries.pop();
    return removed;
  }

  private grow(): void {
    const handles = fixedWords(2 * this.handles.length);
    handles.set(this.handles);
    this.handles = handles;
    this.ended = fixedWords(2 * this.ended.length);
  }
}
