import type { Blocks, InPlace, MessageBuffer, Op, Source } from "../api/buffers.ts";
import type { Collectives } from "../api/collectives.ts";
import type { Request } from "../api/requests.ts";
import type { BufferCollective } from "../collective/buffer-collective.ts";
import * as check from "../collective/collective-arguments.ts";
import { PackedSpan, wholeOf } from "../data/buffers.ts";
import { aliased } from "../memory/region.ts";
import type { Call } from "../operation.ts";
import { Pending } from "../requests/pending.ts";
import { type Body, type CommBase, concludeQuietly } from "./base.ts";
import { PointToPointComm } from "./point-to-point.ts";

function launch(collective: BufferCollective): Pending {
  const { comm, call, source, target, operation } = collective;
  const { endpoint } = comm;
  // In place, a scatter's root only reads, and any other call may write to all that it reads.
  const inPlace = aliased(source, target);
  const readsOnly = inPlace && (operation === "scatter" || operation === "scatterv");
  const request = new Pending(
    endpoint,
    comm.team,
    call,
    inPlace && !readsOnly ? null : source,
    readsOnly ? null : target,
  );
  try {
    comm.admit(collective);
  } catch (error) {
    request.releaseClaim();
    throw error;
  }
  return request.begin(endpoint.device.start(collective));
}

function start<A extends unknown[]>(
  comm: CommBase,
  call: Call,
  build: Body<A, BufferCollective>,
  ...parameters: A
): Request {
  return launch(build(comm, call, ...parameters));
}

function run<A extends unknown[]>(
  comm: CommBase,
  call: Call,
  build: Body<A, BufferCollective>,
  ...parameters: A
): Promise<void> {
  const collective = build(comm, call, ...parameters);
  const { job, device, hasClaims } = comm.endpoint;
  const { target } = collective;
  if (job.analyze || hasClaims || (target !== null && wholeOf(target) instanceof PackedSpan)) {
    return launch(collective).settleQuietly(call);
  }
  comm.admit(collective);
  return device.wait(device.start(collective), concludeQuietly);
}

export class CollectiveComm extends PointToPointComm implements Collectives {
  barrier(): Promise<void> {
    return this.blocking("barrier", run, check.barrier);
  }

  ibarrier(): Request {
    return this.immediate("ibarrier", start, check.barrier);
  }

  bcast(buffer: MessageBuffer, root: number = 0): Promise<void> {
    return this.blocking("bcast", run, check.bcast, buffer, root);
  }

  ibcast(buffer: MessageBuffer, root: number = 0): Request {
    return this.immediate("ibcast", start, check.bcast, buffer, root);
  }

  scatter(send: MessageBuffer | null, recv: Source, root: number = 0): Promise<void> {
    return this.blocking("scatter", run, check.scatter, "scatter", send, recv, root);
  }

  iscatter(send: MessageBuffer | null, recv: Source, root: number = 0): Request {
    return this.immediate("iscatter", start, check.scatter, "scatter", send, recv, root);
  }

  scatterv(send: Blocks | null, recv: Source, root: number = 0): Promise<void> {
    return this.blocking("scatterv", run, check.scatter, "scatterv", send, recv, root);
  }

  iscatterv(send: Blocks | null, recv: Source, root: number = 0): Request {
    return this.immediate("iscatterv", start, check.scatter, "scatterv", send, recv, root);
  }

  gather(send: Source, recv: MessageBuffer | null, root: number = 0): Promise<void> {
    return this.blocking("gather", run, check.gather, "gather", send, recv, root);
  }

  igather(send: Source, recv: MessageBuffer | null, root: number = 0): Request {
    return this.immediate("igather", start, check.gather, "gather", send, recv, root);
  }

  gatherv(send: Source, recv: Blocks | null, root: number = 0): Promise<void> {
    return this.blocking("gatherv", run, check.gather, "gatherv", send, recv, root);
  }

  igatherv(send: Source, recv: Blocks | null, root: number = 0): Request {
    return this.immediate("igatherv", start, check.gather, "gatherv", send, recv, root);
  }

  allgather(send: Source, recv: MessageBuffer): Promise<void> {
    return this.blocking("allgather", run, check.allgather, "allgather", send, recv);
  }

  iallgather(send: Source, recv: MessageBuffer): Request {
    return this.immediate("iallgather", start, check.allgather, "allgather", send, recv);
  }

  allgatherv(send: Source, recv: Blocks): Promise<void> {
    return this.blocking("allgatherv", run, check.allgather, "allgatherv", send, recv);
  }

  iallgatherv(send: Source, recv: Blocks): Request {
    return this.immediate("iallgatherv", start, check.allgather, "allgatherv", send, recv);
  }

  alltoall(send: Source, recv: MessageBuffer): Promise<void> {
    return this.blocking("alltoall", run, check.alltoall, send, recv);
  }

  ialltoall(send: Source, recv: MessageBuffer): Request {
    return this.immediate("ialltoall", start, check.alltoall, send, recv);
  }

  alltoallv(send: Blocks | InPlace, recv: Blocks): Promise<void> {
    return this.blocking("alltoallv", run, check.alltoallv, send, recv);
  }

  ialltoallv(send: Blocks | InPlace, recv: Blocks): Request {
    return this.immediate("ialltoallv", start, check.alltoallv, send, recv);
  }

  reduce(send: Source, recv: MessageBuffer | null, op: Op, root: number = 0): Promise<void> {
    return this.blocking("reduce", run, check.reduce, send, recv, op, root);
  }

  ireduce(send: Source, recv: MessageBuffer | null, op: Op, root: number = 0): Request {
    return this.immediate("ireduce", start, check.reduce, send, recv, op, root);
  }

  allreduce(send: Source, recv: MessageBuffer, op: Op): Promise<void> {
    return this.blocking("allreduce", run, check.reduction, "allreduce", send, recv, op);
  }

  iallreduce(send: Source, recv: MessageBuffer, op: Op): Request {
    return this.immediate("iallreduce", start, check.reduction, "allreduce", send, recv, op);
  }

  reduceScatter(send: Source, recv: MessageBuffer, counts: ArrayLike<number>, op: Op): Promise<void> {
    return this.blocking("reduceScatter", run, check.reduceScatter, send, recv, counts, op);
  }

  ireduceScatter(send: Source, recv: MessageBuffer, counts: ArrayLike<number>, op: Op): Request {
    return this.immediate("ireduceScatter", start, check.reduceScatter, send, recv, counts, op);
  }

  reduceScatterBlock(send: Source, recv: MessageBuffer, op: Op): Promise<void> {
    return this.blocking("reduceScatterBlock", run, check.reduceScatter, send, recv, check.EVEN, op);
  }

  ireduceScatterBlock(send: Source, recv: MessageBuffer, op: Op): Request {
    return this.immediate("ireduceScatterBlock", start, check.reduceScatter, send, recv, check.EVEN, op);
  }

  scan(send: Source, recv: MessageBuffer, op: Op): Promise<void> {
    return this.blocking("scan", run, check.reduction, "scan", send, recv, op);
  }

  iscan(send: Source, recv: MessageBuffer, op: Op): Request {
    return this.immediate("iscan", start, check.reduction, "scan", send, recv, op);
  }

  exscan(send: Source, recv: MessageBuffer, op: Op): Promise<void> {
    return this.blocking("exscan", run, check.reduction, "exscan", send, recv, op);
  }

  iexscan(send: Source, recv: MessageBuffer, op: Op): Request {
    return this.immediate("iexscan", start, check.reduction, "exscan", send, recv, op);
  }
}
