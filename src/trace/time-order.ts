import { FaultLatch } from "./fault-latch.ts";
import { Spool, Tape, TapeReader } from "./spool.ts";

/** A time, and four numbers whose meaning is the caller's. */
const EVENT_LENGTH = 5;
const EVENTS_IN_RUN = 1 << 16;

type Visitor = (time: number, kind: number, subject: number, value: number, key: number) => void;

/** A sorted run that is being merged, and the time of its next event. */
interface Head {
  readonly run: number;
  readonly reader: TapeReader;
  time: number;
}

function precedes(a: Head, b: Head): boolean {
  return a.time < b.time || (a.time === b.time && a.run < b.run);
}

/** Sorts any number of events by time, on disk. Simultaneous ones keep their order. */
export class TimeOrder {
  private readonly spool: Spool = new Spool();
  private readonly runs: Tape[] = [];
  private readonly batch: Float64Array = new Float64Array(EVENTS_IN_RUN * EVENT_LENGTH);
  private readonly latch: FaultLatch = new FaultLatch();
  private count: number = 0;

  add(time: number, kind: number, subject: number, value: number = 0, key: number = 0): void {
    const { batch } = this;
    const at = this.count * EVENT_LENGTH;
    batch[at] = time;
    batch[at + 1] = kind;
    batch[at + 2] = subject;
    batch[at + 3] = value;
    batch[at + 4] = key;
    if (++this.count === EVENTS_IN_RUN) this.endRun();
  }

  /** Ends the adding. Throws if an event could not be kept. */
  seal(): void {
    if (this.count > 0) this.endRun();
    this.latch.release();
  }

  /** Runs overlap little, so one stays first for long, and a sorted list serves as well as a heap. */
  visit(visitor: Visitor): void {
    const heads = this.runs.map((tape, run): Head => {
      const reader = new TapeReader(tape);
      return { run, reader, time: reader.next() };
    });
    heads.sort((a, b) => (precedes(a, b) ? -1 : 1));
    while (heads.length > 0) {
      const head = heads[0];
      const { reader } = head;
      visitor(head.time, reader.next(), reader.next(), reader.next(), reader.next());
      if (reader.done) {
        heads.shift();
        continue;
      }
      head.time = reader.next();
      let place = 0;
      for (; place + 1 < heads.length && precedes(heads[place + 1], head); place++) heads[place] = heads[place + 1];
      heads[place] = head;
    }
  }

  private endRun(): void {
    const { batch } = this;
    const starts = Array.from({ length: this.count }, (_, event) => event * EVENT_LENGTH);
    starts.sort((a, b) => batch[a] - batch[b]);
    const tape = new Tape(this.spool);
    this.latch.attempt(() => {
      for (const start of starts) for (let i = 0; i < EVENT_LENGTH; i++) tape.push(batch[start + i]);
    });
    this.runs.push(tape);
    this.count = 0;
  }
}
