import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileError, InputError, isInputError } from "./errors.ts";
import { formatBytes } from "./format.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

export interface TextKind {
  /** What the file is to the user, such as "hostfile". */
  readonly what: string;
  readonly maxBytes: number;
}

const CHUNK_BYTES = 1 << 20;

/** Reads a user's file as it was saved, in any common encoding, and gives clean text with LF line ends. */
export function readText(file: string, kind: TextKind): string {
  const text = decodeText(readBytes(file, kind)).text;
  if (text.includes("\0")) {
    throw new InputError(`this ${kind.what} is not a text file`, { file, fix: "Save it as plain text, in UTF-8." });
  }
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Stops at the limit, so that an endless pipe or device is refused as quickly as a large file. */
export function readBytes(file: string, { what, maxBytes }: TextKind): Buffer {
  const tooLarge = (): InputError =>
    new InputError(`this ${what} is over the limit of ${formatBytes(maxBytes)}`, {
      file,
      fix: "Check that it is the right file.",
    });
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size } = fstatSync(descriptor);
    if (size > maxBytes) throw tooLarge();
    const chunks: Buffer[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const chunk = Buffer.allocUnsafe(size > 0 ? Math.max(1, size - total) : CHUNK_BYTES);
      const count = readSync(descriptor, chunk);
      if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    throw tooLarge();
  } catch (error) {
    throw isInputError(error) ? error : fileError(error, file, `read the ${what}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** UTF-16 shows by its byte-order mark, or by the zero byte beside each ASCII character. */
export function sniffUtf16(head: Uint8Array): Encoding | undefined {
  if (head.length < 2) return undefined;
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] !== 0 && head[1] === 0)) return "utf-16le";
  if ((head[0] === 0xfe && head[1] === 0xff) || (head[0] === 0 && head[1] !== 0)) return "utf-16be";
  return undefined;
}

/** Drops the byte-order mark. Bytes that are not valid UTF-8 are taken as Latin-1. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const utf16 = sniffUtf16(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), encoding: utf16 };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "utf-8" };
  } catch {
    return { text: Buffer.from(bytes).toString("latin1"), encoding: "latin1" };
  }
}
