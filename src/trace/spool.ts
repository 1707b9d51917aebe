import { randomUUID } from "node:crypto";
import { openSync, readSync, unlinkSync, writeSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileError } from "../support/errors.ts";

/** Numbers in a page. The last is the number of the tape's next page. */
const PAGE_LENGTH = 512;
const PAGE_BYTES: number = PAGE_LENGTH * Float64Array.BYTES_PER_ELEMENT;
const LINK: number = PAGE_LENGTH - 1;

/** One temporary file that holds any number of tapes. It has no name, so it goes with the process however that ends. */
export class Spool {
  private descriptor: number | undefined = undefined;
  private pages: number = 0;
  private readonly outgoing: Float64Array = new Float64Array(PAGE_LENGTH);

  reservePage(): number {
    return this.pages++;
  }

  writePage(page: number, numbers: readonly number[], nextPage: number): void {
    this.outgoing.set(numbers);
    this.outgoing[LINK] = nextPage;
    try {
      this.descriptor ??= openNameless();
      for (let done = 0; done < PAGE_BYTES; )
        done += writeSync(this.descriptor, this.outgoing, done, PAGE_BYTES - done, page * PAGE_BYTES + done);
    } catch (error) {
      throw fileError(error, os.tmpdir(), "write a temporary file (TMPDIR says where)");
    }
  }

  readPage(page: number, into: Float64Array): void {
    readSync(this.descriptor as number, into, 0, PAGE_BYTES, page * PAGE_BYTES);
  }
}

function openNameless(): number {
  const file = path.join(os.tmpdir(), `smpi-${randomUUID()}`);
  const descriptor = openSync(file, "wx+", 0o600);
  unlinkSync(file);
  return descriptor;
}

/** A sequence of numbers of any length, with no more than a page in memory. It is written whole, and then read. */
export class Tape {
  readonly spool: Spool;
  firstPage: number = 0;
  pageCount: number = 0;
  /** What follows the pages. */
  readonly tail: number[] = [];
  private nextPage: number = 0;

  constructor(spool: Spool) {
    this.spool = spool;
  }

  push(value: number): void {
    if (this.tail.push(value) < LINK) return;
    if (this.pageCount++ === 0) this.firstPage = this.nextPage = this.spool.reservePage();
    const page = this.nextPage;
    this.nextPage = this.spool.reservePage();
    this.spool.writePage(page, this.tail, this.nextPage);
    this.tail.length = 0;
  }
}

/** A position on a tape. A tape may have many. */
export class TapeReader {
  private readonly tape: Tape;
  private page: Float64Array | undefined = undefined;
  private pagesRead: number = 0;
  private inPage: number = LINK;
  private inTail: number = 0;

  constructor(tape: Tape) {
    this.tape = tape;
  }

  get done(): boolean {
    return this.inPage === LINK && this.pagesRead === this.tape.pageCount && this.inTail === this.tape.tail.length;
  }

  next(): number {
    if (this.inPage === LINK) {
      const { spool, firstPage, pageCount, tail } = this.tape;
      if (this.pagesRead === pageCount) return tail[this.inTail++];
      const page = this.page?.[LINK] ?? firstPage;
      this.page ??= new Float64Array(PAGE_LENGTH);
      spool.readPage(page, this.page);
      this.pagesRead++;
      this.inPage = 0;
    }
    return (this.page as Float64Array)[this.inPage++];
  }
}
