import { writeSync } from "node:fs";
import { EXIT_BAD_INPUT, isInputError, type Notify } from "./errors.ts";

const STDOUT = 1;
const STDERR = 2;
const RETRY_MILLISECONDS = 1;

/**
 * Writes at once and in full, from any thread, so that nothing is lost when the job ends abruptly.
 * A reader that has left, as `head` does, is no error.
 */
export function writeFully(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

/** A line of the result that was asked for. */
export function print(text: string): void {
  writeFully(STDOUT, `${text}\n`);
}

/** A line of what the tool itself has to say. */
export function say(text: string): void {
  writeFully(STDERR, `${text}\n`);
}

/** Prints each distinct notice once, behind the command's name. */
export function notifier(command: string): Notify {
  const seen = new Set<string>();
  return (notice: string): void => {
    if (!seen.has(notice)) say(`${command}: ${notice}`);
    seen.add(notice);
  };
}

/** Runs a command to its exit code, turning bad input into a message without a stack trace. */
export async function exitCodeOf(command: string, run: () => Promise<number>): Promise<number> {
  try {
    return await run();
  } catch (error) {
    if (!isInputError(error)) throw error;
    say(`${command}: ${error.message}`);
    return EXIT_BAD_INPUT;
  }
}
