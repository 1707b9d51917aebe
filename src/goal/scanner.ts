import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { readBytes, sniffUtf16 } from "../support/read-text.ts";

const MOST_BYTES = 2_000_000_000;
const LONGEST_SHOWN = 60;

export const END = -1;
const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const STAR = 42;
const SLASH = 47;
const ZERO = 48;
const CLOSING_BRACE = 125;
const NOT_ASCII = 63;
const UTF8_MARK: Buffer = Buffer.from([0xef, 0xbb, 0xbf]);

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function isLetter(byte: number): boolean {
  return (byte | 32) >= 97 && (byte | 32) <= 122;
}

export function isWordByte(byte: number): boolean {
  return isLetter(byte) || isDigit(byte) || byte === 95;
}

/** Outside its comments GOAL is ASCII, so that of all the encodings only UTF-16 needs converting. */
export function readAscii(file: string): Buffer {
  const bytes = readBytes(file, { what: "schedule", maxBytes: MOST_BYTES });
  const utf16 = sniffUtf16(bytes);
  if (!utf16) return bytes.subarray(UTF8_MARK.equals(bytes.subarray(0, UTF8_MARK.length)) ? UTF8_MARK.length : 0);
  const low = utf16 === "utf-16le" ? 0 : 1;
  let length = 0;
  for (let i = bytes[low] === 0xff ? 2 : 0; i + 1 < bytes.length; i += 2) {
    bytes[length++] = bytes[i + 1 - low] === 0 ? bytes[i + low] : NOT_ASCII;
  }
  return bytes.subarray(0, length);
}

/** Reads the tokens of a schedule from its bytes, and makes no strings. After each token it skips blanks and comments. */
export class Scanner {
  readonly file: string;
  readonly bytes: Buffer;
  position: number = 0;
  line: number = 1;

  constructor(file: string, bytes: Buffer) {
    this.file = file;
    this.bytes = bytes;
  }

  get next(): number {
    return this.at(this.position);
  }

  /** Goes to the next token, on whatever line. */
  skipLines(): void {
    this.skipBlanks();
    while (this.passLineEnd()) this.skipBlanks();
  }

  /** Passes `text` if it comes next. */
  accept(text: string): boolean {
    const { position } = this;
    for (let i = 0; i < text.length; i++) if (this.at(position + i) !== text.charCodeAt(i)) return false;
    this.position += text.length;
    this.skipBlanks();
    return true;
  }

  /** Passes `word` if it comes next, and not as the start of a longer one. */
  acceptWord(word: string): boolean {
    return !isWordByte(this.at(this.position + word.length)) && this.accept(word);
  }

  expect(text: string, fix: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`, fix);
  }

  /** Passes a label. False if none comes next. */
  acceptLabel(): boolean {
    if (!isLetter(this.next)) return false;
    this.position = this.wordEnd(this.position);
    this.skipBlanks();
    return true;
  }

  /** An unsigned decimal integer. `what` names it in errors. */
  integer(what: string, most: number, fix: string): number {
    const start = this.position;
    let value = 0;
    let end = start;
    for (let byte = this.at(end); isDigit(byte); byte = this.at(++end)) value = 10 * value + (byte - ZERO);
    if (end === start || this.at(end) === 46) throw this.unexpected(`${what}, a whole number from 0 up`, fix);
    if (value > most) throw this.fault(`${what} is ${this.wordAt(start)}, but at most ${formatCount(most)}`, fix);
    this.position = end;
    this.skipBlanks();
    return value;
  }

  /** Whether nothing more of the statement follows. */
  get atStatementEnd(): boolean {
    const { next } = this;
    return next === LINE_FEED || next === RETURN || next === CLOSING_BRACE || next === END;
  }

  /** The word that starts there, cut short if it is long. */
  wordAt(start: number): string {
    return this.bytes.toString("latin1", start, Math.min(this.wordEnd(start), start + LONGEST_SHOWN));
  }

  fault(cause: string, fix: string): InputError {
    return new InputError(cause, { file: this.file, line: this.line, fix });
  }

  unexpected(expected: string, fix: string): InputError {
    const [rest] = this.bytes.toString("utf8", this.position, this.position + LONGEST_SHOWN).split(/[\r\n]/);
    if (rest.includes("\0")) {
      return this.fault("this schedule is not a text file", "Give the text form of GOAL, not txt2bin's output.");
    }
    const found = rest === "" ? `the end of the ${this.next === END ? "file" : "line"}` : `"${rest.trimEnd()}"`;
    return this.fault(`expected ${expected}, but found ${found}`, fix);
  }

  private at(position: number): number {
    return position < this.bytes.length ? this.bytes[position] : END;
  }

  private wordEnd(start: number): number {
    let end = start;
    while (isWordByte(this.at(end))) end++;
    return end;
  }

  private skipBlanks(): void {
    for (let byte = this.next; ; byte = this.next) {
      if (byte === SPACE || byte === TAB) this.position++;
      else if (byte !== SLASH || !this.passComment()) return;
    }
  }

  private passLineEnd(): boolean {
    const { next } = this;
    if (next !== LINE_FEED && next !== RETURN) return false;
    this.position += next === RETURN && this.at(this.position + 1) === LINE_FEED ? 2 : 1;
    this.line++;
    return true;
  }

  private passComment(): boolean {
    const second = this.at(this.position + 1);
    if (second === STAR) this.passBlockComment();
    else if (second === SLASH)
      while (this.next !== LINE_FEED && this.next !== RETURN && this.next !== END) this.position++;
    return second === STAR || second === SLASH;
  }

  private passBlockComment(): void {
    const end = this.bytes.indexOf("*/", this.position + 2);
    if (end < 0) throw this.fault("this comment is never closed", 'End it with "*/".');
    while (this.position < end + 2) if (!this.passLineEnd()) this.position++;
  }
}
