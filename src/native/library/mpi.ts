import { MpiError } from "../../mpi/errors.ts";
import type { TypedArray } from "../../mpi/span.ts";
import { type Abi, textIn } from "./abi.ts";
import { declareFunctions, type Functions } from "./functions.ts";
import type { Library } from "./load.ts";

const ANY_TAG = -1;
/** Node has threads, and only the one that began MPI calls it. */
const THREAD_FUNNELED = 1;
const LONGEST_TEXT = 1024;
/** More than either family's `MPI_Status` has. */
const STATUS_WORDS = 8;
/** Where a status keeps its length is the library's secret, so we store this one and look for it. */
const TELLING_LENGTH = 0x1234567;

/** A message that the library has set aside for us, and whose data it still holds. */
export interface Matched {
  readonly source: number;
  readonly tag: number;
  readonly bytes: number;
  /** The two words of its `MPI_Message`. */
  readonly first: number;
  readonly second: number;
}

/** Memory for C to write to. An array made over an ArrayBuffer is outside V8's heap, so it never moves. */
export function fixedWords(count: number): Int32Array {
  return new Int32Array(new ArrayBuffer(count * Int32Array.BYTES_PER_ELEMENT));
}

/** An initialized MPI library. Messages are plain bytes. A call that starts something leaves its handle in `request`. */
export class Mpi {
  readonly rank: number;
  readonly size: number;
  readonly largestTag: number;
  readonly handleWords: number;
  readonly request: Int32Array = fixedWords(2);
  /** Also keeps koffi from unloading it. */
  private readonly library: Library;
  private readonly abi: Abi;
  private readonly c: Functions;
  private readonly output: Int32Array = fixedWords(2);
  private readonly message: Int32Array = fixedWords(2);
  private readonly status: Int32Array = fixedWords(STATUS_WORDS);
  /** The word of a status that holds the length in bytes, or -1. Reading it saves a call for every message. */
  private readonly lengthWord: number;
  /** Where those four arrays are. */
  private readonly at: Readonly<Record<"request" | "output" | "message" | "status", number>>;

  constructor(library: Library) {
    const { abi } = library;
    const { request, output, message, status } = this;
    const addressOf = (words: Int32Array): number => Number(library.koffi.address(words));
    this.at = {
      request: addressOf(request),
      output: addressOf(output),
      message: addressOf(message),
      status: addressOf(status),
    };
    this.library = library;
    this.abi = abi;
    this.handleWords = abi.handleWords;
    this.c = declareFunctions(library);
    this.check(this.c.MPI_Init_thread(0, 0, THREAD_FUNNELED, this.at.output));
    this.check(this.c.MPI_Comm_set_errhandler(abi.world, abi.errorsReturn));
    this.check(this.c.MPI_Comm_rank(abi.world, this.at.output));
    this.rank = output[0];
    this.check(this.c.MPI_Comm_size(abi.world, this.at.output));
    this.size = output[0];
    this.largestTag = this.readTagBound();
    this.check(this.c.MPI_Status_set_elements(this.at.status, abi.byte, TELLING_LENGTH));
    this.lengthWord = status.indexOf(TELLING_LENGTH);
  }

  /** A new communicator of all ranks. */
  duplicateWorld(): number {
    const { output } = this;
    this.check(this.c.MPI_Comm_dup(this.abi.world, this.at.output));
    return this.handleWords === 1 ? output[0] : Number(new BigUint64Array(output.buffer)[0]);
  }

  processorName(): string {
    const name = Buffer.alloc(LONGEST_TEXT + 1);
    this.check(this.c.MPI_Get_processor_name(name, this.at.output));
    return textIn(name);
  }

  startSend(memory: TypedArray, bytes: number, to: number, tag: number, comm: number, synchronous: boolean): void {
    const send = synchronous ? this.c.MPI_Issend : this.c.MPI_Isend;
    this.check(send(memory, bytes, this.abi.byte, to, tag, comm, this.at.request));
  }

  startReceive(memory: TypedArray, bytes: number, from: number, tag: number, comm: number): void {
    this.check(this.c.MPI_Irecv(memory, bytes, this.abi.byte, from, tag, comm, this.at.request));
  }

  startBarrier(comm: number): void {
    this.check(this.c.MPI_Ibarrier(comm, this.at.request));
  }

  /** The next message from anyone. Those of one sender come in the order of their sending. */
  matchNext(comm: number): Matched | undefined {
    const { abi, output, message, status } = this;
    this.check(this.c.MPI_Improbe(abi.anySource, ANY_TAG, comm, this.at.output, this.at.message, this.at.status));
    if (output[0] === 0) return undefined;
    const word = abi.statusSource;
    const bytes = this.lengthWord < 0 ? this.countBytes() : status[this.lengthWord];
    return { source: status[word], tag: status[word + 1], bytes, first: message[0], second: message[1] };
  }

  startMatched(matched: Matched, memory: TypedArray): void {
    this.check(this.c.MPI_Imrecv(memory, matched.bytes, this.abi.byte, this.handleOf(matched), this.at.request));
  }

  /** Blocks until the data has come, so it is for messages small enough to have come with their header. */
  receiveMatched(matched: Matched, memory: TypedArray): void {
    this.check(this.c.MPI_Mrecv(memory, matched.bytes, this.abi.byte, this.handleOf(matched), this.abi.ignoreStatus));
  }

  /** Whether what was started last has ended already. */
  testLast(): boolean {
    this.check(this.c.MPI_Test(this.at.request, this.at.output, this.abi.ignoreStatus));
    return this.output[0] !== 0;
  }

  /** Puts the positions of the requests that have ended in `indices`, and gives their number. */
  testSome(requests: Int32Array, count: number, indices: Int32Array): number {
    this.check(this.c.MPI_Testsome(count, requests, this.at.output, indices, this.abi.ignoreStatus));
    return this.output[0];
  }

  /** Lets another process have this core, if one is waiting for it. */
  yieldProcessor(): void {
    this.c.sched_yield();
  }

  finalize(): void {
    this.check(this.c.MPI_Finalize());
  }

  abort(code: number): void {
    this.c.MPI_Abort(this.abi.world, code);
  }

  private countBytes(): number {
    this.check(this.c.MPI_Get_count(this.at.status, this.abi.byte, this.at.output));
    return this.output[0];
  }

  private readTagBound(): number {
    const address = new BigUint64Array(1);
    this.check(this.c.MPI_Comm_get_attr(this.abi.world, this.abi.tagUpperBoundKey, address, this.at.output));
    return this.library.koffi.decode(address[0], "int");
  }

  private handleOf({ first, second }: Matched): number {
    this.message[0] = first;
    this.message[1] = second;
    return this.at.message;
  }

  private check(code: number): void {
    if (code === 0) return;
    const text = Buffer.alloc(LONGEST_TEXT + 1);
    this.c.MPI_Error_string(code, text, this.at.output);
    throw new MpiError("MPI_ERR_OTHER", `${this.abi.family} reports: ${textIn(text)}`);
  }
}
