import { sharedMalloc, world } from "smpi";
import { addScaled } from "./vectors.ts";

const TRANSPOSE_TAG = 1;

/** Consecutive indices of the matrix. */
export interface Range {
  readonly first: number;
  readonly length: number;
}

/** One of `parts` nearly equal parts; the first ones are the longer. */
function partOf({ first, length }: Range, parts: number, part: number): Range {
  const [shorter, longerParts] = [Math.floor(length / parts), length % parts];
  return {
    first: first + part * shorter + Math.min(part, longerParts),
    length: shorter + (part < longerParts ? 1 : 0),
  };
}

async function exchange(outgoing: Float64Array, incoming: Float64Array, partner: number, tag: number): Promise<void> {
  const arrival = world.irecv(incoming, partner, tag);
  await world.send(outgoing, partner, tag);
  await arrival.wait();
}

/**
 * The ranks as a grid that is square, or twice as wide as high. Each holds one block of the matrix,
 * and of every vector the part that matches the block's columns.
 */
export class Grid {
  readonly rows: Range;
  readonly columns: Range;
  /** Where this rank puts the product of its block, for `sumProducts`. */
  readonly product: Float64Array;
  /** The ranks of this grid row at distance width/2, width/4 … 1. The tag for each is its position, from 1. */
  private readonly partners: number[] = [];
  /** The rank whose rows are this rank's columns. */
  private readonly mirror: number;
  /** The part of `product` that this rank sums up, and the part that its nearest partner does. */
  private readonly kept: Float64Array;
  private readonly given: Float64Array;
  private readonly incoming: Float64Array;
  private readonly incomingSums: Float64Array = new Float64Array(2);

  constructor(n: number, fold: boolean) {
    const height = 2 ** Math.floor(Math.log2(world.size) / 2);
    const width = world.size / height;
    const [row, column] = [Math.floor(world.rank / width), world.rank % width];
    // A wide grid cuts each block of indices into two halves of columns.
    const halves = width / height;
    const [block, half] = [Math.floor(column / halves), column % halves];
    const all = { first: 0, length: n };
    this.rows = partOf(all, height, row);
    this.columns = partOf(partOf(all, height, block), halves, half);
    this.mirror = block * width + row * halves + half;
    for (let distance = width >> 1; distance > 0; distance >>= 1) this.partners.push(world.rank ^ distance);

    this.product = fold ? sharedMalloc(Float64Array, this.rows.length) : new Float64Array(this.rows.length);
    this.kept = this.partOfProduct(halves, half);
    this.given = this.partOfProduct(halves, halves - 1 - half);
    this.incoming = fold ? sharedMalloc(Float64Array, this.kept.length) : new Float64Array(this.kept.length);
  }

  /** Adds up one or two numbers over this grid row, which holds each vector once. */
  async sum(...terms: number[]): Promise<Float64Array> {
    const sums = new Float64Array(terms);
    for (let i = 0; i < this.partners.length; i++) {
      await exchange(sums, this.incomingSums, this.partners[i], i + 1);
      for (let j = 0; j < sums.length; j++) sums[j] += this.incomingSums[j];
    }
    return sums;
  }

  /** Adds up `product` over this grid row, then trades it for the part that matches this rank's columns. */
  async sumProducts(result: Float64Array): Promise<void> {
    const { partners, kept, given, incoming } = this;
    if (world.size === 1) return result.set(kept);
    const nearest = partners.length - 1;
    for (let i = nearest; i >= 0; i--) {
      await exchange(i === nearest ? given : kept, incoming, partners[i], i + 1);
      addScaled(kept, kept, 1, incoming);
    }
    await exchange(kept, result, this.mirror, TRANSPOSE_TAG);
  }

  private partOfProduct(parts: number, part: number): Float64Array {
    const { first, length } = partOf({ first: 0, length: this.product.length }, parts, part);
    return this.product.subarray(first, first + length);
  }
}
