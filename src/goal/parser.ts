import { ANY_SOURCE, ANY_TAG } from "../mpi/operation.ts";
import { MAX_RANKS } from "../platform/limits.ts";
import type { InputError, Notify } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { didYouMean } from "../support/suggest.ts";
import { ScheduleBuilder } from "./builder.ts";
import { LabelTable, UNDEFINED_LABEL } from "./labels.ts";
import { END, readAscii, Scanner } from "./scanner.ts";
import { CALC, KIND_NAMES, LAST_UNIT, MOST_OPS, type OpKind, RECV, type Schedule, SEND } from "./schedule.ts";

/** The next, 2^32 - 1, is how LogGOPSim stores the wildcard. */
const LAST_TAG: number = 2 ** 32 - 2;
// No statement is shorter, which bounds how many a file holds.
const SHORTEST_OP: number = "calc 1\n".length;
const SHORTEST_DEPENDENCY: number = "a requires b\n".length;

/** By kind. */
const FORMS: readonly string[] = [
  "Write: [LABEL:] send SIZEb to RANK [tag T] [cpu C] [nic N]",
  "Write: [LABEL:] recv SIZEb from RANK [tag T] [cpu C] [nic N]; -1 is any rank or any tag.",
  "Write: [LABEL:] calc NANOSECONDS [cpu C]",
];
const HEADER_FORM = 'A schedule begins with "num_ranks P".';
const BLOCK_FORM = 'Each rank has a block, "rank R { ... }", in order from 0. A block may be empty.';
const STATEMENT_FORM =
  'A statement is a send, a recv, a calc, "A requires B" or "A irequires B", each on its own line.';

class Parser {
  private readonly scanner: Scanner;
  private readonly notify: Notify;
  private readonly builder: ScheduleBuilder;
  // By op: where its statement starts.
  private readonly starts: Uint32Array;
  private readonly lines: Uint32Array;
  private readonly labels: LabelTable;
  private ranks: number = 0;
  private rankForm: string = "";
  private warned: boolean = false;

  constructor(scanner: Scanner, notify: Notify) {
    const { bytes } = scanner;
    const ops = Math.min(MOST_OPS, Math.ceil(bytes.length / SHORTEST_OP));
    this.scanner = scanner;
    this.notify = notify;
    this.builder = new ScheduleBuilder({ ops, dependencies: Math.ceil(bytes.length / SHORTEST_DEPENDENCY) });
    this.starts = new Uint32Array(ops);
    this.lines = new Uint32Array(ops);
    this.labels = new LabelTable(bytes, this.starts);
  }

  parse(): Schedule {
    const { scanner, starts, lines } = this;
    this.header();
    for (let rank = 0; rank < this.ranks; rank++) this.block(rank);
    scanner.skipLines();
    if (scanner.next !== END) throw scanner.unexpected("the end of the file", this.rankForm);
    const labelOf = (op: number): string | undefined => {
      const word = scanner.wordAt(starts[op]);
      return KIND_NAMES.includes(word) ? undefined : word;
    };
    return this.builder.finish({ name: scanner.file, labelOf, lineOf: (op) => lines[op] });
  }

  private header(): void {
    const { scanner } = this;
    scanner.skipLines();
    scanner.expect("num_ranks", HEADER_FORM);
    this.ranks = scanner.integer("the number of ranks", MAX_RANKS, HEADER_FORM);
    if (this.ranks === 0) throw scanner.fault("num_ranks is 0", "A schedule needs at least one rank.");
    this.rankForm = `With num_ranks ${this.ranks}, the ranks are 0 to ${this.ranks - 1}.`;
  }

  private block(rank: number): void {
    const { scanner, builder } = this;
    scanner.skipLines();
    if (!scanner.accept("rank")) throw scanner.unexpected(`the block of rank ${rank}`, BLOCK_FORM);
    const found = scanner.integer("the rank", this.ranks - 1, this.rankForm);
    if (found !== rank) throw scanner.fault(`expected the block of rank ${rank}, but found rank ${found}`, BLOCK_FORM);
    scanner.skipLines();
    scanner.expect("{", BLOCK_FORM);
    this.labels.beginBlock(builder.ops);
    for (scanner.skipLines(); !scanner.accept("}"); scanner.skipLines()) this.statement(rank);
    builder.endRank();
  }

  private statement(rank: number): void {
    const { scanner } = this;
    const { position: start, line } = scanner;
    let kind = this.acceptKind();
    const labelled = kind === undefined;
    if (kind === undefined) {
      if (scanner.next === END || scanner.acceptWord("rank")) {
        throw scanner.fault(`the block of rank ${rank} is not closed`, 'End it with "}".');
      }
      if (!scanner.acceptLabel()) throw scanner.unexpected("a statement", STATEMENT_FORM);
      if (!scanner.accept(":")) {
        this.dependency(start);
        return;
      }
      kind = this.acceptKind();
      if (kind === undefined) throw this.unknownWord("send, recv or calc", KIND_NAMES, scanner.position);
    }
    const op = this.operation(kind);
    this.starts[op] = start;
    this.lines[op] = line;
    if (labelled) this.define(op);
  }

  private acceptKind(): OpKind | undefined {
    const { scanner } = this;
    if (scanner.acceptWord("send")) return SEND;
    if (scanner.acceptWord("recv")) return RECV;
    return scanner.acceptWord("calc") ? CALC : undefined;
  }

  private operation(kind: OpKind): number {
    const { scanner, builder } = this;
    const form = FORMS[kind];
    const amount = scanner.integer(kind === CALC ? "the duration" : "the size", Number.MAX_SAFE_INTEGER, form);
    const peer = kind === CALC ? 0 : this.peer(kind);
    let tag: number | undefined;
    let cpu: number | undefined;
    let nic: number | undefined;
    while (!scanner.atStatementEnd) {
      if (kind !== CALC && tag === undefined && scanner.accept("tag")) {
        tag = kind === RECV && scanner.acceptWord("-1") ? ANY_TAG : scanner.integer("the tag", LAST_TAG, form);
      } else if (cpu === undefined && scanner.accept("cpu")) cpu = scanner.integer("the cpu", LAST_UNIT, form);
      else if (kind !== CALC && nic === undefined && scanner.accept("nic")) {
        nic = scanner.integer("the nic", LAST_UNIT, form);
      } else throw scanner.unexpected("an option or the end of the line", form);
    }
    if (builder.ops === MOST_OPS) {
      throw scanner.fault(`this schedule is over the limit of ${formatCount(MOST_OPS)} operations`, "Shorten it.");
    }
    return builder.add(kind, amount, peer, tag ?? 0, cpu, nic);
  }

  private peer(kind: OpKind): number {
    const { scanner } = this;
    scanner.expect("b", FORMS[kind]);
    scanner.expect(kind === SEND ? "to" : "from", FORMS[kind]);
    if (kind === RECV && scanner.acceptWord("-1")) return ANY_SOURCE;
    return scanner.integer(kind === SEND ? "the destination" : "the source", this.ranks - 1, this.rankForm);
  }

  private define(op: number): void {
    const { scanner, lines } = this;
    const first = this.labels.define(op);
    if (first === op || this.warned) return;
    this.warned = true;
    const label = `label "${scanner.wordAt(this.starts[op])}"`;
    this.notify(`warning: ${scanner.file}:${lines[op]}: ${label} is already on line ${lines[first]}, which counts`);
  }

  /** The first label, at `start`, has been passed. */
  private dependency(start: number): void {
    const { scanner } = this;
    const onStart = scanner.acceptWord("irequires");
    if (!onStart && !scanner.acceptWord("requires")) {
      const meant = ["requires", "irequires", ...KIND_NAMES];
      const suspect = /^[a-z]/i.test(scanner.wordAt(scanner.position)) ? scanner.position : start;
      throw this.unknownWord(`":", "requires" or "irequires" after "${scanner.wordAt(start)}"`, meant, suspect);
    }
    const second = scanner.position;
    if (!scanner.acceptLabel()) throw scanner.unexpected("a label", STATEMENT_FORM);
    if (!scanner.atStatementEnd) throw scanner.unexpected("the end of the line", STATEMENT_FORM);
    this.builder.require(this.opLabelled(start), this.opLabelled(second), onStart);
  }

  private opLabelled(start: number): number {
    const op = this.labels.find(start);
    if (op !== UNDEFINED_LABEL) return op;
    const fix = "Define a label above the dependencies that name it, in the same rank's block.";
    throw this.scanner.fault(`unknown label "${this.scanner.wordAt(start)}"`, fix);
  }

  private unknownWord(expected: string, candidates: readonly string[], start: number): InputError {
    const word = this.scanner.wordAt(start);
    const hint = word.length > 2 && !candidates.includes(word) ? didYouMean(word, candidates) : undefined;
    return this.scanner.unexpected(expected, hint ?? STATEMENT_FORM);
  }
}

/** `bytes` are ASCII, or an encoding that extends it; `file` names them in errors. */
export function parseSchedule(file: string, bytes: Buffer, notify: Notify): Schedule {
  return new Parser(new Scanner(file, bytes), notify).parse();
}

export function readSchedule(file: string, notify: Notify): Schedule {
  return parseSchedule(file, readAscii(file), notify);
}
