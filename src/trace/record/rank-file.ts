import { closeSync, openSync, renameSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { fileError } from "../../support/errors.ts";
import type { FaultLatch } from "../fault-latch.ts";

/** One rank's draft, in ASCII. It is open only while it is written to, as there may be more ranks than descriptors. */
export class RankFile {
  private readonly target: string;
  private readonly bufferLength: number;
  private readonly latch: FaultLatch;
  private buffered: string = "";
  private stored: number = 0;

  constructor(target: string, bufferLength: number, latch: FaultLatch) {
    this.target = target;
    this.bufferLength = bufferLength;
    this.latch = latch;
  }

  get length(): number {
    return this.stored + this.buffered.length;
  }

  append(text: string): void {
    this.buffered += text;
    if (this.buffered.length >= this.bufferLength) this.flush();
  }

  overwrite(position: number, text: string): void {
    this.flush();
    this.attempt(() => {
      const descriptor = openSync(this.draft, "r+");
      try {
        writeSync(descriptor, text, position);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  flush(): void {
    if (this.buffered === "") return;
    this.attempt(() => writeFileSync(this.draft, this.buffered, { flag: this.stored === 0 ? "w" : "a" }));
    this.stored += this.buffered.length;
    this.buffered = "";
  }

  commit(): void {
    this.attempt(() => renameSync(this.draft, this.target));
  }

  discard(): void {
    rmSync(this.draft, { force: true });
  }

  private get draft(): string {
    return `${this.target}.${process.pid}.tmp`;
  }

  private attempt(write: () => void): void {
    this.latch.attempt(() => {
      try {
        write();
      } catch (error) {
        throw fileError(error, this.target, "write");
      }
    });
  }
}
