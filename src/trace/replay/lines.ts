import { closeSync, openSync, readSync } from "node:fs";
import { fileError, InputError } from "../../support/errors.ts";
import { formatBytes } from "../../support/format.ts";
import { sniffUtf16 } from "../../support/read-text.ts";

const CHUNK_BYTES = 1 << 16;
/** Ample for an alltoallv among a million ranks. */
const LONGEST_LINE = 32e6;
const LINE_END: RegExp = /\r\n?|\n/;

function* chunksOf(file: string): Generator<string> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let count = readSync(descriptor, chunk);
    const decoder = new TextDecoder(sniffUtf16(chunk.subarray(0, count)) ?? "utf-8");
    for (; count > 0; count = readSync(descriptor, chunk))
      yield decoder.decode(chunk.subarray(0, count), { stream: true });
  } catch (error) {
    throw fileError(error, file, "read the trace");
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Calls `visit` with each line, trimmed, that is neither blank nor a comment. Gives the number of lines. */
export function readLines(file: string, visit: (text: string, line: number) => void): number {
  let line = 0;
  const take = (raw: string): void => {
    const text = raw.trim();
    line++;
    if (text !== "" && text[0] !== "#") visit(text, line);
  };
  let partial = "";
  let afterReturn = false;
  for (const chunk of chunksOf(file)) {
    if (chunk.includes("\0")) {
      throw new InputError("this trace is not a text file", { file, fix: "If it is compressed, unpack it first." });
    }
    // A CRLF may straddle two chunks.
    const pieces = (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(LINE_END);
    afterReturn = chunk.endsWith("\r");
    pieces[0] = partial + pieces[0];
    partial = pieces.pop() as string;
    for (const piece of pieces) take(piece);
    if (partial.length > LONGEST_LINE) {
      const fix = "Check that it is the right file.";
      throw new InputError(`this line is over the limit of ${formatBytes(LONGEST_LINE)}`, {
        file,
        line: line + 1,
        fix,
      });
    }
  }
  take(partial);
  return line;
}
