import type { Span, TypedArray } from "../../mpi/span.ts";
import type { Matched, Mpi } from "../library/mpi.ts";
import { type Countdown, InFlight } from "./in-flight.ts";
import { isSynchronous, Labels, NOTE_LABEL, traitsOf } from "./labels.ts";

/** A longer message goes in pieces of this size: C counts bytes in an int, and a phantom needs memory for one piece. */
const PIECE_BYTES = 1 << 26;
/** Pieces are tagged by their message's number, within the range that every library has. */
const PIECE_TAGS = 32768;
/** A standard send of this size comes with its header, so one blocking call fetches it. */
const INLINE_BYTES = 256;

// A note is four doubles: its kind, then its fields.
const NOTE_LENGTH = 4;
/** label, context, tag */
const DEFINITION = 0;
/** label, bytes: stands for a message whose data follows in pieces */
const LONG_MESSAGE = 1;
/** number: asks to drop a message if no receive has matched it */
const RECALL = 2;
/** number, 1 if it was dropped */
const RECALL_ANSWER = 3;

/** A message that has announced itself. Its data stays with the sender or the library until it is fetched. */
export interface Header {
  readonly source: number;
  readonly context: number;
  readonly tag: number;
  readonly bytes: number;
  readonly label: number;
  /** How many messages its sender had sent to this rank before it. */
  readonly number: number;
  /** Undefined when it comes in pieces. */
  readonly matched: Matched | undefined;
}

export interface Recipient {
  arrived(header: Header): void;
  recalled(source: number, number: number): void;
  recallAnswered(source: number, number: number, dropped: boolean): void;
}

/** The messages from one rank to another. */
class Stream {
  readonly labels: Labels;
  count: number = 0;

  constructor(largestTag: number) {
    this.labels = new Labels(largestTag);
  }
}

/** V8 keeps small arrays on its own heap, where they move, until their buffer is asked for. */
function pinned(array: TypedArray): TypedArray {
  return array.buffer && array;
}

/** Carries messages between ranks, in order, and leaves their matching to the recipient. */
export class Wire {
  readonly inFlight: InFlight;
  private readonly mpi: Mpi;
  private readonly comm: number;
  private readonly pieceComm: number;
  // By peer, each made on first use.
  private readonly outgoing: (Stream | undefined)[];
  private readonly incoming: (Stream | undefined)[];
  private readonly note: Float64Array = new Float64Array(NOTE_LENGTH);
  /** What phantoms are sent from, and where unwanted data goes. */
  private readonly blanks: Record<"source" | "sink", Uint8Array> = {
    source: new Uint8Array(1),
    sink: new Uint8Array(1),
  };

  constructor(mpi: Mpi) {
    this.mpi = mpi;
    this.inFlight = new InFlight(mpi);
    this.comm = mpi.duplicateWorld();
    this.pieceComm = mpi.duplicateWorld();
    this.outgoing = new Array(mpi.size).fill(undefined);
    this.incoming = new Array(mpi.size).fill(undefined);
  }

  /** Holds `owner` while the library needs `data`. Gives the message's number. */
  send(data: Span, to: number, tag: number, context: number, synchronous: boolean, owner?: Countdown): number {
    const stream = this.streamOf(this.outgoing, to);
    const { labels } = stream;
    const label = labels.labelFor(context, tag, traitsOf(data, synchronous));
    if (!labels.means(label, context, tag)) {
      labels.define(label, context, tag);
      this.sendNote(to, DEFINITION, label, context, tag);
    }
    const bytes = data.byteLength;
    if (bytes > PIECE_BYTES) {
      this.sendPieces(data, to, label, stream.count, owner);
    } else {
      const memory = pinned(data.elements() ?? this.blank("source", bytes));
      this.mpi.startSend(memory, bytes, to, label, this.comm, synchronous);
      this.inFlight.adopt(memory, owner);
    }
    return stream.count++;
  }

  /** Brings a message's data to the start of `target`, or with none drops it. Holds `owner` meanwhile. */
  fetch({ source, bytes, label, number, matched }: Header, target: Span | undefined, owner?: Countdown): void {
    if (matched) {
      const memory = target?.elements() ?? this.blank("sink", bytes);
      if (bytes <= INLINE_BYTES && !isSynchronous(label)) {
        this.mpi.receiveMatched(matched, memory);
      } else {
        this.mpi.startMatched(matched, pinned(memory));
        this.inFlight.adopt(memory, owner);
      }
      return;
    }
    for (const piece of this.piecesOf(target, bytes, "sink")) {
      this.mpi.startReceive(piece, piece.length, source, number % PIECE_TAGS, this.pieceComm);
      this.inFlight.adopt(piece, owner);
    }
  }

  recall(to: number, number: number): void {
    this.sendNote(to, RECALL, number);
  }

  answerRecall(to: number, number: number, dropped: boolean): void {
    this.sendNote(to, RECALL_ANSWER, number, Number(dropped));
  }

  /** Holds `owner` until every rank has called this. */
  barrier(owner: Countdown): void {
    this.mpi.startBarrier(this.pieceComm);
    this.inFlight.adopt(undefined, owner);
  }

  /** Hands over the next thing that has come. False if nothing has. */
  deliverNext(recipient: Recipient): boolean {
    const matched = this.mpi.matchNext(this.comm);
    if (!matched) return false;
    if (matched.tag === NOTE_LABEL) this.readNote(matched, recipient);
    else recipient.arrived(this.headerOf(matched.source, matched.tag, matched.bytes, matched));
    return true;
  }

  private sendPieces(data: Span, to: number, label: number, number: number, owner: Countdown | undefined): void {
    this.sendNote(to, LONG_MESSAGE, label, data.byteLength);
    for (const piece of this.piecesOf(data, data.byteLength, "source")) {
      this.mpi.startSend(piece, piece.length, to, number % PIECE_TAGS, this.pieceComm, isSynchronous(label));
      this.inFlight.adopt(piece, owner);
    }
  }

  private *piecesOf(data: Span | undefined, bytes: number, blank: "source" | "sink"): Generator<Uint8Array> {
    const array = data?.elements();
    for (let start = 0; start < bytes; start += PIECE_BYTES) {
      const length = Math.min(PIECE_BYTES, bytes - start);
      yield array
        ? new Uint8Array(array.buffer, array.byteOffset + start, length)
        : this.blank(blank, length).subarray(0, length);
    }
  }

  private sendNote(to: number, ...fields: number[]): void {
    const note = new Float64Array(new ArrayBuffer(this.note.byteLength));
    note.set(fields);
    this.mpi.startSend(note, note.byteLength, to, NOTE_LABEL, this.comm, false);
    this.inFlight.adopt(note, undefined);
  }

  private readNote(matched: Matched, recipient: Recipient): void {
    const { source } = matched;
    this.mpi.receiveMatched(matched, pinned(this.note));
    const [kind, first, second, third] = this.note;
    if (kind === DEFINITION) this.streamOf(this.incoming, source).labels.define(first, second, third);
    else if (kind === LONG_MESSAGE) recipient.arrived(this.headerOf(source, first, second, undefined));
    else if (kind === RECALL) recipient.recalled(source, first);
    else recipient.recallAnswered(source, first, second === 1);
  }

  private headerOf(source: number, label: number, bytes: number, matched: Matched | undefined): Header {
    const stream = this.streamOf(this.incoming, source);
    const { labels } = stream;
    const number = stream.count++;
    return { source, context: labels.contextOf(label), tag: labels.tagOf(label), bytes, label, number, matched };
  }

  private streamOf(streams: (Stream | undefined)[], peer: number): Stream {
    streams[peer] ??= new Stream(this.mpi.largestTag);
    return streams[peer];
  }

  private blank(use: "source" | "sink", bytes: number): Uint8Array {
    const { blanks } = this;
    if (blanks[use].length < bytes) blanks[use] = new Uint8Array(2 ** Math.ceil(Math.log2(bytes)));
    return blanks[use];
  }
}
