import { MpiError } from "../mpi/errors.ts";
import { type ArrayType, FoldedBuffer, type TypedArray } from "../mpi/span.ts";
import { formatBytes } from "../support/format.ts";

type ViewType<T> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => T;

interface Allocation {
  buffer: FoldedBuffer;
  /** Arrays handed out and not yet freed. */
  users: number;
}

/** What one call site has folded in a whole run. */
export interface FoldedSite {
  readonly site: number;
  arrays: number;
  /** Of all those arrays together. */
  bytes: number;
  /** The bytes of the largest, which is about what the site really takes. */
  largest: number;
}

function checkRequest(type: ArrayType, length: number): void {
  if (typeof type !== "function" || !(type.BYTES_PER_ELEMENT > 0)) {
    throw new MpiError("MPI_ERR_TYPE", "sharedMalloc: the type must be a typed array class, such as Float64Array");
  }
  if (!Number.isSafeInteger(length) || length < 0) {
    throw new MpiError(
      "MPI_ERR_COUNT",
      `sharedMalloc: the length must be a whole number from 0, not ${String(length)}`,
    );
  }
}

/** The memory behind `sharedMalloc` in one run: one allocation for each call site, whichever ranks reach it. */
export class FoldedMemory {
  readonly folded: Map<number, FoldedSite> = new Map();
  private readonly isFolding: boolean;
  private readonly allocations: Map<number, Allocation> = new Map();
  /** The site of each array in use. Weak, since most programs never free. */
  private readonly sites: WeakMap<TypedArray, number> = new WeakMap();

  /** With `isFolding` off every array is private memory, and the program's results are true. */
  constructor(isFolding: boolean) {
    this.isFolding = isFolding;
  }

  allocate<T extends TypedArray>(site: number, type: ArrayType<T>, length: number): T {
    checkRequest(type, length);
    const bytes = length * type.BYTES_PER_ELEMENT;
    try {
      const array = this.isFolding
        ? new (type as unknown as ViewType<T>)(this.share(site, bytes), 0, length)
        : new type(length);
      this.sites.set(array, site);
      return array;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const advice = "A buffer that is only sent and received can be a phantom.";
      throw new MpiError("MPI_ERR_NO_MEM", `sharedMalloc: cannot make an array of ${formatBytes(bytes)}. ${advice}`);
    }
  }

  /** The memory goes once every rank has freed its array and let go of it. */
  free(array: TypedArray): void {
    const site = this.sites.get(array);
    if (site === undefined) {
      throw new MpiError(
        "MPI_ERR_BUFFER",
        "sharedFree: this array is not from sharedMalloc, or has been freed already",
      );
    }
    this.sites.delete(array);
    const allocation = this.allocations.get(site);
    if (allocation && --allocation.users === 0) this.allocations.delete(site);
  }

  private share(site: number, bytes: number): FoldedBuffer {
    const allocation = this.allocations.get(site) ?? { buffer: new FoldedBuffer(bytes), users: 0 };
    // Earlier arrays keep the old buffer alive. Doubling bounds their sum, and pages that nobody touches cost nothing.
    const { byteLength } = allocation.buffer;
    if (byteLength < bytes) allocation.buffer = new FoldedBuffer(Math.max(bytes, Math.min(2 * byteLength, 2 ** 32)));
    allocation.users++;
    this.allocations.set(site, allocation);
    this.tally(site, bytes);
    return allocation.buffer;
  }

  private tally(site: number, bytes: number): void {
    const folded = this.folded.get(site) ?? { site, arrays: 0, bytes: 0, largest: 0 };
    this.folded.set(site, folded);
    folded.arrays++;
    folded.bytes += bytes;
    folded.largest = Math.max(folded.largest, bytes);
  }
}
