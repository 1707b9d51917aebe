import type { Matchable } from "../mpi/match-queue.ts";
import { Span } from "../mpi/span.ts";
import { Countdown } from "./wire/in-flight.ts";
import { isPhantom } from "./wire/labels.ts";
import type { Header, Wire } from "./wire/wire.ts";

/** A message's data, fetched before its receive was posted. */
class EarlyCopy extends Countdown {
  private readonly data: Span;
  private complete: boolean = false;
  private passOn: (() => void) | undefined = undefined;

  constructor(wire: Wire, header: Header) {
    super();
    const { label, bytes } = header;
    this.data = new Span(Uint8Array, isPhantom(label) ? null : new Uint8Array(bytes), 0, bytes);
    wire.fetch(header, this.data, this);
    this.release();
  }

  deliver(target: Span | undefined, owner: Countdown | undefined): void {
    owner?.hold();
    this.passOn = (): void => {
      target?.copyFrom(this.data);
      owner?.release();
    };
    if (this.complete) this.passOn();
  }

  protected finish(): void {
    this.complete = true;
    this.passOn?.();
  }
}

/** A message that waits for its receive. */
export class Arrival implements Matchable<Arrival> {
  readonly header: Header;
  earlier: Arrival | undefined = undefined;
  later: Arrival | undefined = undefined;
  ticket: number = 0;
  private copy: EarlyCopy | undefined = undefined;

  constructor(header: Header) {
    this.header = header;
  }

  get context(): number {
    return this.header.context;
  }
  get source(): number {
    return this.header.source;
  }
  get tag(): number {
    return this.header.tag;
  }

  /** Takes the data off its sender's hands. */
  buffer(wire: Wire): void {
    this.copy = new EarlyCopy(wire, this.header);
  }

  /** As `Wire.fetch`. */
  fetch(wire: Wire, target: Span | undefined, owner?: Countdown): void {
    if (this.copy) this.copy.deliver(target, owner);
    else wire.fetch(this.header, target, owner);
  }
}
