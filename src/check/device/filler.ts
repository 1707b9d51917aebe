import type { Span } from "../../mpi/span.ts";

/** As an integer or a float of any width, this byte repeated is a value that no program is likely to mean. */
const FILLER_BYTE = 0xdb;

/**
 * Until its wait, a receive buffer may hold the old data, the new, or parts of both. The checker fills it with neither,
 * so that a program that reads it goes wrong in every execution, and one that writes it is caught.
 */
export class Filler {
  private readonly bytes: Uint8Array;
  private readonly original: Uint8Array;

  static over(data: Span): Filler | undefined {
    const bytes = data.bytes();
    return bytes ? new Filler(bytes) : undefined;
  }

  private constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.original = bytes.slice();
    bytes.fill(FILLER_BYTE);
  }

  /** Puts the old content back. False if the program has written to the buffer. */
  remove(): boolean {
    const { bytes } = this;
    let intact = true;
    for (let i = 0; i < bytes.length && intact; i++) intact = bytes[i] === FILLER_BYTE;
    bytes.set(this.original);
    return intact;
  }
}
