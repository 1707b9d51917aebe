import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { DIGEST_LENGTH, digest } from "./digest.ts";

/** Where results that can be made again are kept. It may not exist, and may not be writable. */
function cacheFolder(): string {
  const { SMPI_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return SMPI_CACHE_DIR || path.join(XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "smpi");
}

/** A file of the cache. It holds the digest of its content, then the content. */
export class CacheEntry {
  private readonly file: string;

  /** Each version of Node has its own entry for a key. */
  constructor(kind: string, key: unknown) {
    this.file = path.join(cacheFolder(), kind, digest(JSON.stringify([key, process.version, process.arch])));
  }

  /** Undefined when the entry is missing or damaged. */
  read(): Buffer | undefined {
    try {
      const stored = readFileSync(this.file);
      const content = stored.subarray(DIGEST_LENGTH);
      return stored.toString("latin1", 0, DIGEST_LENGTH) === digest(content) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** Safe beside other runs. */
  write(content: Buffer): void {
    const draft = `${this.file}.${process.pid}.${process.hrtime.bigint()}.tmp`;
    try {
      mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
      try {
        writeFileSync(draft, Buffer.concat([Buffer.from(digest(content)), content]));
        renameSync(draft, this.file);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch {
      // A cache that cannot be written only makes the next run slower.
    }
  }
}
