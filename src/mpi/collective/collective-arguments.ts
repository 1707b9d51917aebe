import type { BlockSpan, CollectiveName } from "../../../collectives/algorithm.ts";
import type { Blocks, MessageBuffer, Op, Source } from "../api/buffers.ts";
import { checkRoot, copyCounts } from "../arguments.ts";
import type { CommBase } from "../comm/base.ts";
import { IN_PLACE } from "../constants.ts";
import {
  asBytes,
  blockOf,
  blockSpanOf,
  copyOf,
  type Data,
  describeElements,
  nameOf,
  packedDisplacements,
  spanOf,
  wholeOf,
} from "../data/buffers.ts";
import { operatorOf } from "../data/ops.ts";
import { MpiError } from "../errors.ts";
import { aliased } from "../memory/region.ts";
import type { Call } from "../operation.ts";
import { Span } from "../span.ts";
import { BufferCollective } from "./buffer-collective.ts";

// Each function checks one collective's arguments and resolves IN_PLACE, for its blocking and non-blocking form alike.

const SEND = "the send buffer";
const RECEIVE = "the receive buffer";

export function barrier(comm: CommBase, call: Call): BufferCollective {
  return new BufferCollective(comm, call, "barrier", null, null);
}

export function bcast(comm: CommBase, call: Call, buffer: MessageBuffer, root: number): BufferCollective {
  checkRoot(root, comm.size);
  const data = spanOf(buffer, "the buffer");
  const sends = comm.rank === root;
  return new BufferCollective(comm, call, "bcast", sends ? data : null, sends ? null : data, root);
}

/** How the buffer with a block for each rank is given: evenly cut, or as `blocks`. */
type Whole = MessageBuffer | Blocks | null;

export function scatter(
  comm: CommBase,
  call: Call,
  operation: "scatter" | "scatterv",
  send: Whole,
  recv: Source,
  root: number,
): BufferCollective {
  checkRoot(root, comm.size);
  if (comm.rank !== root) return new BufferCollective(comm, call, operation, null, leafSpan(recv, RECEIVE), root);
  const [all, own] = wholeAndPart(comm, operation === "scatterv", send, SEND, recv, RECEIVE);
  return new BufferCollective(comm, call, operation, all, own, root);
}

export function gather(
  comm: CommBase,
  call: Call,
  operation: "gather" | "gatherv",
  send: Source,
  recv: Whole,
  root: number,
): BufferCollective {
  checkRoot(root, comm.size);
  if (comm.rank !== root) return new BufferCollective(comm, call, operation, leafSpan(send, SEND), null, root);
  const [all, own] = wholeAndPart(comm, operation === "gatherv", recv, RECEIVE, send, SEND);
  return new BufferCollective(comm, call, operation, own, all, root);
}

export function allgather(
  comm: CommBase,
  call: Call,
  operation: "allgather" | "allgatherv",
  send: Source,
  recv: Whole,
): BufferCollective {
  const [all, own] = wholeAndPart(comm, operation === "allgatherv", recv, RECEIVE, send, SEND);
  return new BufferCollective(comm, call, operation, own, all);
}

export function alltoall(comm: CommBase, call: Call, send: Source, recv: MessageBuffer): BufferCollective {
  const received = spanOf(recv, RECEIVE);
  const [source, target] = reconcile(send === IN_PLACE ? copyOf(received) : spanOf(send, SEND), received);
  blockLength(source, comm.size, send === IN_PLACE ? RECEIVE : SEND);
  checkLength(target, RECEIVE, source.length, "as many as the send buffer");
  return new BufferCollective(comm, call, "alltoall", source, target);
}

export function alltoallv(comm: CommBase, call: Call, send: Blocks | typeof IN_PLACE, recv: Blocks): BufferCollective {
  const { rank, size } = comm;
  const received = blockSpanOf(recv, size, RECEIVE);
  const sent = send === IN_PLACE ? { ...received, data: copyOf(received.data) } : blockSpanOf(send, size, SEND);
  const [source, target] = reconcile(sent, received);
  checkLength(
    blockOf(target, rank),
    `this rank's own block of ${RECEIVE}`,
    source.counts[rank],
    "as many as it sends itself",
  );
  return new BufferCollective(comm, call, "alltoallv", source, target);
}

export function reduce(
  comm: CommBase,
  call: Call,
  send: Source,
  recv: MessageBuffer | null,
  op: Op,
  root: number,
): BufferCollective {
  checkRoot(root, comm.size);
  if (comm.rank === root) return reduction(comm, call, "reduce", send, recv, op, root);
  const source = leafSpan(send, SEND);
  operatorOf(op).check(source);
  return new BufferCollective(comm, call, "reduce", source, null, root, operatorOf(op));
}

export function reduction(
  comm: CommBase,
  call: Call,
  operation: CollectiveName,
  send: Source,
  recv: MessageBuffer | null,
  op: Op,
  root?: number,
): BufferCollective {
  const target = spanOf(recv, RECEIVE);
  const source = send === IN_PLACE ? target : operand(send, target);
  checkLength(target, RECEIVE, source.length, "as many as the send buffer");
  operatorOf(op).check(source);
  return new BufferCollective(comm, call, operation, source, target, root, operatorOf(op));
}

export function reduceScatter(
  comm: CommBase,
  call: Call,
  send: Source,
  recv: MessageBuffer,
  given: ArrayLike<number> | typeof EVEN,
  op: Op,
): BufferCollective {
  const { rank, size } = comm;
  const target = spanOf(recv, RECEIVE);
  const [data, what] = send === IN_PLACE ? [copyOf(target), RECEIVE] : [operand(send, target), SEND];
  const counts: number[] =
    given === EVEN ? new Array(size).fill(blockLength(data, size, what)) : copyCounts(given, "counts", size);
  const displacements = packedDisplacements(counts);
  checkLength(data, what, displacements[size - 1] + counts[size - 1], "the sum of the counts");
  if (send !== IN_PLACE) checkLength(target, RECEIVE, counts[rank], "this rank's share");
  const operator = operatorOf(op);
  for (const count of new Set(counts)) operator.check(data.slice(0, count));
  return new BufferCollective(
    comm,
    call,
    "reduce_scatter",
    { data, counts, displacements },
    target,
    undefined,
    operator,
  );
}

/** As the counts of a reduce-scatter: the same for every rank. */
export const EVEN: unique symbol = Symbol("EVEN");

/** A buffer on a rank that is not the root. */
function leafSpan(buffer: Source, what: string): Span {
  if (buffer === IN_PLACE) throw new MpiError("MPI_ERR_BUFFER", "only the root may pass IN_PLACE");
  return spanOf(buffer, what);
}

/** The buffer with a block for each rank, and this rank's own block, which in place is a part of it. */
function wholeAndPart(
  comm: CommBase,
  uneven: boolean,
  whole: Whole,
  wholeName: string,
  part: Source,
  partName: string,
): [Data, Span] {
  const { rank, size } = comm;
  const given = uneven ? blockSpanOf(whole as Blocks, size, wholeName) : spanOf(whole as MessageBuffer, wholeName);
  if (part === IN_PLACE) {
    if (!(given instanceof Span)) return [given, blockOf(given, rank)];
    const length = blockLength(given, size, wholeName);
    return [given, given.slice(rank * length, length)];
  }
  const [all, own] = reconcile(given, spanOf(part, partName));
  if (!(all instanceof Span)) checkLength(own, partName, all.counts[rank], "this rank's entry in the counts");
  else checkLength(all, wholeName, size * own.length, "a block for each rank, each as long as the other buffer");
  return [all, own];
}

/** The send buffer of a reduction into `target`. */
function operand(send: MessageBuffer, target: Span): Span {
  const source = spanOf(send, SEND);
  if (source.type !== target.type) throw typeClash(source, target);
  checkApart(source, target);
  return source;
}

/** A rank's two buffers in one element type: if one holds bytes, both are taken as bytes. */
function reconcile<A extends Data, B extends Data>(a: A, b: B): [A, B] {
  checkApart(a, b);
  const [first, second] = [wholeOf(a), wholeOf(b)];
  if (first.type === second.type) return [a, b];
  if (first.type !== Uint8Array && second.type !== Uint8Array) throw typeClash(first, second);
  return [inBytes(a) as A, inBytes(b) as B];
}

function inBytes(data: Data): Data {
  if (data instanceof Span) return asBytes(data);
  const scale = (list: ArrayLike<number>): number[] => Array.from(list, (n) => n * data.data.elementBytes);
  return {
    data: asBytes(data.data),
    counts: scale(data.counts),
    displacements: scale(data.displacements),
  } satisfies BlockSpan;
}

function typeClash(a: Span, b: Span): MpiError {
  return new MpiError(
    "MPI_ERR_TYPE",
    `the two buffers have different element types, ${nameOf(a.type)} and ${nameOf(b.type)}`,
  );
}

function checkApart(a: Data, b: Data): void {
  if (aliased(a, b))
    throw new MpiError("MPI_ERR_BUFFER", "the send and receive buffers overlap; to use one buffer, pass IN_PLACE");
}

function checkLength(span: Span, what: string, length: number, reason: string): void {
  if (span.length === length) return;
  const code = what === RECEIVE && span.length < length ? "MPI_ERR_TRUNCATE" : "MPI_ERR_COUNT";
  throw new MpiError(
    code,
    `${what} has ${describeElements(span.length, span.type)}, but must have ${length}: ${reason}`,
  );
}

function blockLength(span: Span, size: number, what: string): number {
  if (span.length % size === 0) return span.length / size;
  const has = describeElements(span.length, span.type);
  throw new MpiError("MPI_ERR_COUNT", `${what} has ${has}, which do not divide evenly among ${size} ranks`);
}
