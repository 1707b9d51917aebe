import type { Span } from "../../src/mpi/span.ts";
import type { Channel, Steps } from "../algorithm.ts";
import { asBytes, equalBlocks, rotateInto } from "../blocks.ts";
import { behind } from "../ranks.ts";

/**
 * Bruck's all-to-all, for short blocks. The block for the rank i ahead travels by the binary digits of i: in round k,
 * all blocks with bit k set move 2^k ranks on. ⌈log2 p⌉ messages a rank, each of about half the data.
 */
export function* bruck(channel: Channel, send: Span, receive: Span): Steps {
  const { rank, size } = channel;
  const block = send.byteLength / size;
  const travelling = asBytes(send).scratch();
  const outbox = travelling.scratch((size >> 1) * block);
  const inbox = outbox.scratch();
  rotateInto(travelling, asBytes(send), rank * block);
  for (let bit = 1; bit < size; bit *= 2) {
    const length = countWithBit(size, bit) * block;
    forEachRun(travelling, bit * block, (run, at) => outbox.slice(at, run.length).copyFrom(run));
    yield channel.exchange(
      outbox.slice(0, length),
      (rank + bit) % size,
      inbox.slice(0, length),
      behind(rank, bit, size),
    );
    forEachRun(travelling, bit * block, (run, at) => run.copyFrom(inbox.slice(at, run.length)));
  }
  if (receive.array === null) return;
  const arrived = equalBlocks(travelling, size);
  const blockOf = equalBlocks(receive, size);
  for (let i = 0; i < size; i++) blockOf(behind(rank, i, size)).copyFrom(arrived(i));
}

/** How many numbers below `size` have the bit set. */
function countWithBit(size: number, bit: number): number {
  return Math.floor(size / (2 * bit)) * bit + Math.max(0, (size % (2 * bit)) - bit);
}

/** Visits every second run of `length` elements, with its place among those visited; none if there is no content. */
function forEachRun(data: Span, length: number, visit: (run: Span, at: number) => void): void {
  if (data.array === null) return;
  for (let start = length; start < data.length; start += 2 * length) {
    visit(data.slice(start, Math.min(length, data.length - start)), (start - length) / 2);
  }
}
