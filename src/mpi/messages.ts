import type { MessageBuffer } from "./api/buffers.ts";
import type { Received, Status } from "./api/requests.ts";
import { describeRanks, invalid, isIndex, MAX_TAG } from "./arguments.ts";
import { type CommBase, concludeQuietly } from "./comm/base.ts";
import { PROC_NULL } from "./constants.ts";
import { copyOf, PackedSpan, spanOf } from "./data/buffers.ts";
import type { SendMode } from "./device.ts";
import { MpiError } from "./errors.ts";
import { aliased, Region } from "./memory/region.ts";
import { ANY_SIZE, ANY_SOURCE, ANY_TAG, type Call, type ProbedMessage, type Transfer } from "./operation.ts";
import { Pending, PROC_NULL_STATUS } from "./requests/pending.ts";
import { decode } from "./serialized.ts";
import type { Span } from "./span.ts";

// The bodies of the point-to-point calls. A blocking call makes a request only when it has something to keep track of.
// `| 0` unboxes a number that the program computed as a double: one boxed field would box that field in every message.

export function checkDestination(comm: CommBase, dest: number, tag: number): void {
  if (!isIndex(dest, comm.size) && dest !== PROC_NULL) {
    throw invalid("MPI_ERR_RANK", "the destination", dest, `${describeRanks(comm.size)}, or PROC_NULL`);
  }
  if (!isIndex(tag, MAX_TAG + 1)) throw invalid("MPI_ERR_TAG", "the tag", tag, `a whole number from 0 to ${MAX_TAG}`);
}

export function checkSource(comm: CommBase, source: number, tag: number): void {
  if (!isIndex(source, comm.size) && source !== ANY_SOURCE && source !== PROC_NULL) {
    throw invalid("MPI_ERR_RANK", "the source", source, `${describeRanks(comm.size)}, ANY_SOURCE or PROC_NULL`);
  }
  if (!isIndex(tag, MAX_TAG + 1) && tag !== ANY_TAG) {
    throw invalid("MPI_ERR_TAG", "the tag", tag, `a whole number from 0 to ${MAX_TAG}, or ANY_TAG`);
  }
}

/** Undefined for PROC_NULL. */
function postSend(comm: CommBase, data: Span, dest: number, tag: number, mode: SendMode): Transfer | undefined {
  if (dest === PROC_NULL) return undefined;
  if (dest === comm.rank) comm.talksToItself = true;
  return comm.endpoint.device.send(data, comm.team.members.worldRank(dest), tag | 0, comm.team.context, mode);
}

function worldSource(comm: CommBase, source: number): number {
  return source === ANY_SOURCE ? ANY_SOURCE : comm.team.members.worldRank(source);
}

function postReceive(comm: CommBase, data: Span, source: number, tag: number): Transfer {
  return comm.endpoint.device.receive(data, worldSource(comm, source), tag | 0, comm.team.context);
}

export function startSend(comm: CommBase, call: Call, data: Span, dest: number, tag: number, mode: SendMode): Pending {
  checkDestination(comm, dest, tag);
  const request = new Pending(comm.endpoint, comm.team, call, dest === PROC_NULL ? null : data, null);
  return request.begin(postSend(comm, data, dest, tag, mode));
}

export function isend(
  comm: CommBase,
  call: Call,
  buffer: MessageBuffer,
  dest: number,
  tag: number,
  mode: SendMode,
): Pending {
  return startSend(comm, call, spanOf(buffer, "the buffer"), dest, tag, mode);
}

export function sendSpan(comm: CommBase, data: Span, dest: number, tag: number, mode: SendMode): Promise<void> {
  checkDestination(comm, dest, tag);
  const transfer = postSend(comm, data, dest, tag, mode);
  return transfer === undefined ? Promise.resolve() : comm.endpoint.device.wait(transfer, concludeQuietly);
}

export function send(
  comm: CommBase,
  call: Call,
  buffer: MessageBuffer,
  dest: number,
  tag: number,
  mode: SendMode,
): Promise<void> {
  if (comm.endpoint.job.analyze) return isend(comm, call, buffer, dest, tag, mode).settleQuietly(call);
  return sendSpan(comm, spanOf(buffer, "the buffer"), dest, tag, mode);
}

function startReceive(comm: CommBase, call: Call, data: Span, source: number, tag: number): Pending {
  const absent = source === PROC_NULL;
  const request = new Pending(comm.endpoint, comm.team, call, null, absent ? null : data);
  return request.begin(absent ? undefined : postReceive(comm, data, source, tag));
}

export function irecv(comm: CommBase, call: Call, buffer: MessageBuffer, source: number, tag: number): Pending {
  const data = spanOf(buffer, "the buffer");
  checkSource(comm, source, tag);
  if (source === ANY_SOURCE || source === comm.rank) comm.talksToItself = true;
  return startReceive(comm, call, data, source, tag);
}

function needsRequest(comm: CommBase, data: Span, source: number): boolean {
  return source === PROC_NULL || (data.array !== null && (data instanceof PackedSpan || comm.endpoint.hasClaims));
}

export function recv(comm: CommBase, call: Call, buffer: MessageBuffer, source: number, tag: number): Promise<Status> {
  const data = spanOf(buffer, "the buffer");
  checkSource(comm, source, tag);
  if (needsRequest(comm, data, source)) return startReceive(comm, call, data, source, tag).settle(call);
  const transfer = postReceive(comm, data, source, tag);
  if (data.array !== null) comm.endpoint.receiving = transfer;
  return comm.endpoint.device.wait(transfer, comm.team.statusOf);
}

export function sendrecv(
  comm: CommBase,
  call: Call,
  outgoing: MessageBuffer,
  dest: number,
  sendTag: number,
  incoming: MessageBuffer,
  source: number,
  recvTag: number,
): Promise<Status> {
  const sent = spanOf(outgoing, "the send buffer");
  const received = spanOf(incoming, "the receive buffer");
  if (dest !== PROC_NULL && source !== PROC_NULL && aliased(sent, received)) {
    throw new MpiError(
      "MPI_ERR_BUFFER",
      "the send and receive buffers overlap; to use one buffer, call sendrecvReplace",
    );
  }
  return exchange(comm, call, sent, dest, sendTag, received, source, recvTag);
}

export function sendrecvReplace(
  comm: CommBase,
  call: Call,
  buffer: MessageBuffer,
  dest: number,
  sendTag: number,
  source: number,
  recvTag: number,
): Promise<Status> {
  const received = spanOf(buffer, "the buffer");
  return exchange(comm, call, copyOf(received), dest, sendTag, received, source, recvTag);
}

function exchange(
  comm: CommBase,
  call: Call,
  sent: Span,
  dest: number,
  sendTag: number,
  received: Span,
  source: number,
  recvTag: number,
): Promise<Status> {
  checkDestination(comm, dest, sendTag);
  checkSource(comm, source, recvTag);
  const { endpoint, team, rank } = comm;
  const mirrored = dest === rank && source === rank && (recvTag === sendTag || recvTag === ANY_TAG);
  const alone = !comm.talksToItself && endpoint.receiving?.state !== "pending";
  if (mirrored && alone && sent.type === received.type && sent.length <= received.length) {
    return Promise.resolve(copyToSelf(comm, call, sent, received, sendTag));
  }
  const tracked = endpoint.job.analyze || needsRequest(comm, received, source);
  const request = tracked
    ? new Pending(endpoint, team, call, dest === PROC_NULL ? null : sent, source === PROC_NULL ? null : received)
    : undefined;
  const sending = postSend(comm, sent, dest, sendTag, "immediate");
  const receiving = source === PROC_NULL ? undefined : postReceive(comm, received, source, recvTag);
  if (request !== undefined) request.begin(receiving);
  else if (received.array !== null) endpoint.receiving = receiving;
  return both(comm, sending, receiving, () => {
    const status = request?.report(call) ?? team.statusOf(receiving as Transfer);
    if (sending !== undefined) concludeQuietly(sending);
    return status;
  });
}

/** Waits for the halves of a sendrecv, either of which may have PROC_NULL as its peer. */
function both<T>(
  comm: CommBase,
  sending: Transfer | undefined,
  receiving: Transfer | undefined,
  conclude: () => T,
): Promise<T> {
  const { device } = comm.endpoint;
  if (sending !== undefined && receiving !== undefined) return device.waitAll([sending, receiving], conclude);
  const only = sending ?? receiving;
  return only === undefined ? Promise.resolve(conclude()) : device.wait(only, conclude);
}

function copyToSelf({ endpoint, rank }: CommBase, call: Call, sent: Span, received: Span, tag: number): Status {
  const region = endpoint.hasClaims ? Region.of(received) : undefined;
  if (region !== undefined) endpoint.checkUnclaimed(region, call, "receives into");
  received.copyFrom(sent);
  if (received instanceof PackedSpan) received.unpack();
  return { source: rank, tag, count: sent.length, bytes: sent.byteLength };
}

/** Receives a value, and with a destination other than PROC_NULL, sends `data` meanwhile. */
export function exchangeValue<T>(
  comm: CommBase,
  call: Call,
  data: Span,
  dest: number,
  sendTag: number,
  source: number,
  recvTag: number,
): Promise<Received<T>> {
  checkDestination(comm, dest, sendTag);
  checkSource(comm, source, recvTag);
  const sending = postSend(comm, data, dest, sendTag, "immediate");
  // An unawaited recvValue is the way to receive a value without blocking.
  if (source === ANY_SOURCE || source === comm.rank) comm.talksToItself = true;
  const receiving = source === PROC_NULL ? undefined : postReceive(comm, ANY_SIZE, source, recvTag);
  return both(comm, sending, receiving, () => {
    if (sending !== undefined) concludeQuietly(sending);
    if (receiving === undefined) return { value: undefined as T, status: PROC_NULL_STATUS };
    const status = comm.team.statusOf(receiving);
    return { value: decode<T>(receiving.data, call.site), status };
  });
}

export function probe(
  comm: CommBase,
  _call: Call,
  source: number,
  tag: number,
  blocking: boolean,
): Promise<Status | undefined> {
  checkSource(comm, source, tag);
  if (source === PROC_NULL) return Promise.resolve(PROC_NULL_STATUS);
  const { members, context } = comm.team;
  const statusOf = ({ peer, tag, bytes, elementBytes = 1 }: ProbedMessage): Status => {
    return { source: members.rankOf(peer), tag, count: bytes / elementBytes, bytes };
  };
  return comm.endpoint.device
    .probe(worldSource(comm, source), tag, context, blocking)
    .then((found) => found && statusOf(found));
}
