import { ValueSpan } from "../../mpi/serialized.ts";
import { type ArrayType, ELEMENT_TYPES, type Span } from "../../mpi/span.ts";

// A message's context, tag and traits travel in the library's one tag, its label:
//
//     | low bits of the tag | slot (8 bits) | traits (6 bits) |
//
// A slot stands for a context and the tag's high bits. Slot n begins as context n with no high bits, which serves most
// programs. For anything else the sender first redefines a slot, in a note that reaches the receiver before the message.

const TYPE_MASK = 0b1111;
/** In place of an element type: the bytes of a serialized value. */
const VALUE = 14;
const PHANTOM = 1 << 4;
const SYNCHRONOUS = 1 << 5;
const TRAIT_BITS = 6;
const SLOT_BITS = 8;
const TAG_SHIFT: number = TRAIT_BITS + SLOT_BITS;
/** A prime, since contexts step by twice the number of ranks. */
const SLOTS = 251;

/** The label of the device's own notes. No message has it, as no element type has this number. */
export const NOTE_LABEL = 15;

export function traitsOf(data: Span, synchronous: boolean): number {
  const type = data instanceof ValueSpan ? VALUE : ELEMENT_TYPES.indexOf(data.type);
  return type | (data.array === null ? PHANTOM : 0) | (synchronous ? SYNCHRONOUS : 0);
}

export function elementTypeOf(label: number): ArrayType {
  return ELEMENT_TYPES[label & TYPE_MASK] ?? Uint8Array;
}

export function isValue(label: number): boolean {
  return (label & TYPE_MASK) === VALUE;
}

export function isPhantom(label: number): boolean {
  return (label & PHANTOM) !== 0;
}

export function isSynchronous(label: number): boolean {
  return (label & SYNCHRONOUS) !== 0;
}

function slotOf(label: number): number {
  return (label >> TRAIT_BITS) & ((1 << SLOT_BITS) - 1);
}

interface Meaning {
  readonly context: number;
  /** The tag without its low bits. */
  readonly base: number;
}

/** What labels mean between one sender and one receiver. Each of the two has a copy. */
export class Labels {
  private readonly lowBits: number;
  private redefined: Map<number, Meaning> | undefined = undefined;

  /** MPI promises a `largestTag` of at least 32767. */
  constructor(largestTag: number) {
    this.lowBits = Math.floor(Math.log2(largestTag + 1)) - TAG_SHIFT;
  }

  /** The label to use. It may have to be defined first. */
  labelFor(context: number, tag: number, traits: number): number {
    const high = tag >> this.lowBits;
    const slot = (context + high * (SLOTS >> 1)) % SLOTS;
    return ((tag - (high << this.lowBits)) << TAG_SHIFT) | (slot << TRAIT_BITS) | traits;
  }

  means(label: number, context: number, tag: number): boolean {
    return this.contextOf(label) === context && this.tagOf(label) === tag;
  }

  define(label: number, context: number, tag: number): void {
    this.redefined ??= new Map();
    this.redefined.set(slotOf(label), { context, base: tag - (label >> TAG_SHIFT) });
  }

  contextOf(label: number): number {
    return this.redefined?.get(slotOf(label))?.context ?? slotOf(label);
  }

  tagOf(label: number): number {
    return (this.redefined?.get(slotOf(label))?.base ?? 0) + (label >> TAG_SHIFT);
  }
}
