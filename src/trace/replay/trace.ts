import { statSync } from "node:fs";
import path from "node:path";
import { MAX_RANKS } from "../../platform/limits.ts";
import { InputError, type InputErrorDetails } from "../../support/errors.ts";
import { formatCount } from "../../support/format.ts";
import { didYouMean } from "../../support/suggest.ts";
import { REFINEMENT } from "../codes.ts";
import { Spool, Tape, TapeReader } from "../spool.ts";
import { ACTION_KINDS, type Action, type ActionKind, ANYTHING, expectedForm, Form, findActionKind } from "./actions.ts";
import { readLines } from "./lines.ts";

const SPACE: RegExp = /\s+/;
const ACTION_LINE: RegExp = /^\d+\s+[A-Za-z_]+(\s|$)/;
const LINE_FORM = "Expected: RANK ACTION ARGUMENTS, such as: 0 compute 1e6";
const LONGEST_QUOTE = 200;

function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}

function isFile(file: string): boolean {
  try {
    return !statSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** SimGrid lists paths from where it ran. A trace may since have been moved or copied, with its folder beside it. */
function findListed(list: string, entry: string): string | undefined {
  const [name, folder = "."] = entry.split(/[\\/]/).reverse();
  const beside = path.join(path.dirname(list), folder, name);
  const places = [path.isAbsolute(entry) ? entry : path.join(path.dirname(list), entry), entry];
  return (folder === `${path.basename(list)}_files` ? [beside, ...places] : [...places, beside]).find(isFile);
}

function unknownAction(name: string, place: InputErrorDetails): InputError {
  if (/^start(all)?$/i.test(name)) {
    const fix =
      "SimGrid does not record what a persistent request does. Trace the program with MPI_Isend and MPI_Irecv.";
    return new InputError(`${name} cannot be replayed`, { ...place, fix });
  }
  const names = ACTION_KINDS.map((kind) => kind.name);
  const fix = [didYouMean(name, names), LINE_FORM].filter(Boolean).join(" ");
  return new InputError(`unknown action ${quote(name)}`, { ...place, fix });
}

/** One rank's actions, in order. */
export class ActionReader {
  private readonly reader: TapeReader;

  constructor(tape: Tape) {
    this.reader = new TapeReader(tape);
  }

  next(): Action | undefined {
    const { reader } = this;
    if (reader.done) return undefined;
    const kind = ACTION_KINDS[reader.next()];
    const site = reader.next();
    const values: number[] = [];
    for (let count = reader.next(); count > 0; count--) values.push(reader.next());
    return { kind, site, values };
  }
}

/**
 * A trace that has been read once, checked, and sorted by rank onto tapes. So its lines may come in any order, one file
 * is open at a time, and a malformed line is found before the simulation and not after hours of it.
 */
export class Trace {
  private readonly spool: Spool = new Spool();
  private readonly tapes: Map<number, Tape> = new Map();
  /** Each file, and how many lines come before it. */
  private readonly sources: { readonly file: string; readonly offset: number }[] = [];
  private lines: number = 0;
  readonly ranks: number;

  constructor(file: string) {
    const listed = this.readFirst(file);
    for (const each of listed) this.readActions(each);
    this.ranks = this.countRanks(file, listed.size);
    this.check();
  }

  actionsOf(rank: number): ActionReader {
    return new ActionReader(this.tapes.get(rank) ?? new Tape(this.spool));
  }

  placeOf(site: number): { file: string; line: number } {
    let [low, high] = [0, this.sources.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.sources[middle].offset < site) low = middle;
      else high = middle - 1;
    }
    return { file: this.sources[low].file, line: site - this.sources[low].offset };
  }

  /** The file is a list or a merged trace, as its first line shows. Gives the files that it lists. */
  private readFirst(file: string): Set<string> {
    const listed = new Set<string>();
    let merged: boolean | undefined;
    this.read(file, (text, line) => {
      merged ??= ACTION_LINE.test(text) && findListed(file, text) === undefined;
      if (merged) return this.addLine(text, file, line);
      const found = findListed(file, text);
      if (found !== undefined) return void listed.add(found);
      const fix = `A trace is a list of files, one a line, or the actions themselves. ${LINE_FORM}`;
      throw new InputError(`${quote(text)} is ${listed.size > 0 ? "not a file" : "neither a file nor an action"}`, {
        file,
        line,
        fix,
      });
    });
    return listed;
  }

  private readActions(file: string): void {
    this.read(file, (text, line) => this.addLine(text, file, line));
  }

  private read(file: string, visit: (text: string, line: number) => void): void {
    this.sources.push({ file, offset: this.lines });
    this.lines += readLines(file, visit);
  }

  private addLine(text: string, file: string, line: number): void {
    const [kind, words] = splitLine(text, file, line);
    const tape = this.tapeOf(words[0], file, line);
    const end = kind.form === ANYTHING ? 2 : words.length;
    tape.push(kind.code);
    tape.push(this.lines + line);
    tape.push(end - 2);
    for (let i = 2; i < end; i++) {
      const value = Number(words[i]);
      if (!Number.isFinite(value))
        throw new InputError(`${quote(words[i])} is not a number`, { file, line, fix: expectedForm(kind) });
      tape.push(value);
    }
  }

  private tapeOf(word: string, file: string, line: number): Tape {
    const rank = Number(word);
    const known = this.tapes.get(rank);
    if (known) return known;
    if (!Number.isInteger(rank) || rank < 0 || rank >= MAX_RANKS) {
      const cause = `${quote(word)} is not a rank from 0 to ${formatCount(MAX_RANKS - 1)}`;
      throw new InputError(cause, { file, line, fix: LINE_FORM });
    }
    const tape = new Tape(this.spool);
    this.tapes.set(rank, tape);
    return tape;
  }

  /** A rank may be without lines only if a list has an empty file for it. */
  private countRanks(file: string, listed: number): number {
    if (this.tapes.size === 0) throw new InputError("this trace has no actions", { file, fix: LINE_FORM });
    let highest = 0;
    for (const rank of this.tapes.keys()) highest = Math.max(highest, rank);
    if (highest < listed) return listed;
    let missing = 0;
    while (this.tapes.has(missing)) missing++;
    if (missing > highest) return missing;
    const place = this.placeOf((this.actionsOf(highest).next() as Action).site);
    const fix = `Ranks count from 0, and each needs a line, if only: ${missing} init`;
    throw new InputError(`this is a line of rank ${highest}, but rank ${missing} has none`, { ...place, fix });
  }

  /** What an action must look like depends on the number of ranks, which only the whole trace tells. */
  private check(): void {
    const forms: Form[] = [];
    for (const rank of this.tapes.keys()) {
      const reader = this.actionsOf(rank);
      for (let action = reader.next(); action; action = reader.next()) {
        const { kind, site, values } = action;
        forms[kind.code] ??= new Form(kind, this.ranks);
        const fault = forms[kind.code].faultOf(values);
        if (fault) throw new InputError(`${kind.name} ${fault}`, { ...this.placeOf(site), fix: expectedForm(kind) });
      }
    }
  }
}

/** The action, and the words: rank, name and arguments. A refinement replaces the name, and adds to the arguments. */
function splitLine(text: string, file: string, line: number): [ActionKind, string[]] {
  const comment = text.indexOf("#");
  const words = (comment < 0 ? text : text.slice(0, comment).trimEnd()).split(SPACE);
  if (words.length < 2) throw new InputError(`${quote(text)} has no action`, { file, line, fix: LINE_FORM });
  if (comment >= 0 && text.startsWith(`${REFINEMENT} `, comment)) {
    const [, name, ...more] = text.slice(comment).split(/\s+#/)[0].split(SPACE);
    words[1] = name ?? words[1];
    words.push(...more);
  }
  const kind = findActionKind(words[1]);
  if (kind === undefined) throw unknownAction(words[1], { file, line });
  return [kind, words];
}
