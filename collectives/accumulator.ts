import type { Span } from "../src/mpi/span.ts";
import type { Reduction } from "./algorithm.ts";

/** The reduction of a growing run of ranks. It keeps rank order, and swaps buffers where it can instead of copying. */
export class Accumulator {
  /** The result so far. */
  value: Span;
  private readonly op: Reduction;
  /** The rank's own data, which must not be written. */
  private readonly own: Span;
  private spare: Span | undefined;

  /** `workspace` is memory that may be overwritten. It may be that of `own`, in a call that is in place. */
  constructor(op: Reduction, own: Span, workspace?: Span | null) {
    this.op = op;
    this.own = own;
    this.value = workspace ?? own;
    this.value.copyFrom(own);
  }

  /** Where to receive the next operand. */
  get inbox(): Span {
    this.spare ??= this.value.scratch();
    return this.spare;
  }

  /** Takes in the inbox, which holds the data of ranks after those taken so far. */
  append(): void {
    const { value, inbox } = this;
    this.op.combine(value, inbox);
    this.value = inbox;
    this.spare = value === this.own ? undefined : value;
  }

  /** Takes in the inbox, which holds the data of ranks before those taken so far. */
  prepend(): void {
    if (this.value === this.own) {
      this.value = this.own.scratch();
      this.value.copyFrom(this.own);
    }
    this.op.combine(this.inbox, this.value);
  }
}
