import { InputError } from "../../support/errors.ts";

const PIECE: RegExp = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)|(\s+)|./gs;
const PLAIN_WORD: RegExp = /^[\p{L}\p{N}_@%+=:,./-]+$/u;

/** Splits as a shell does, at spaces outside quotes, but expands nothing. */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [, single, double, escaped, bare, space] of `${text} `.matchAll(PIECE)) {
    if (space !== undefined) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    const piece = single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? bare;
    if (piece === undefined) throw unfinished(text);
    word = (word ?? "") + piece;
  }
  if (word !== undefined) throw unfinished(text);
  return words;
}

function unfinished(text: string): InputError {
  const fix = "Close it, or put a backslash before it.";
  return new InputError(`a quote or backslash is left open in: ${text}`, { fix });
}

/** The inverse of `splitWords`, and safe to paste into a shell. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}
