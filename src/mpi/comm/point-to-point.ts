import type { MessageBuffer } from "../api/buffers.ts";
import type { PointToPoint } from "../api/point-to-point.ts";
import type { PersistentRequest, Request, Status } from "../api/requests.ts";
import { spanOf } from "../data/buffers.ts";
import type { SendMode } from "../device.ts";
import {
  checkDestination,
  checkSource,
  irecv,
  isend,
  probe,
  recv,
  send,
  sendrecv,
  sendrecvReplace,
} from "../messages.ts";
import { ANY_SOURCE, ANY_TAG, type Call } from "../operation.ts";
import { Persistent } from "../requests/persistent.ts";
import { CommBase } from "./base.ts";

function sendInit(
  comm: CommBase,
  _call: Call,
  buffer: MessageBuffer,
  dest: number,
  tag: number,
  mode: SendMode,
): Persistent {
  spanOf(buffer, "the buffer");
  checkDestination(comm, dest, tag);
  return new Persistent(comm.endpoint, (start) => isend(comm, start, buffer, dest, tag, mode));
}

function recvInit(comm: CommBase, _call: Call, buffer: MessageBuffer, source: number, tag: number): Persistent {
  spanOf(buffer, "the buffer");
  checkSource(comm, source, tag);
  return new Persistent(comm.endpoint, (start) => irecv(comm, start, buffer, source, tag));
}

export class PointToPointComm extends CommBase implements PointToPoint {
  send(buffer: MessageBuffer, dest: number, tag: number = 0): Promise<void> {
    return this.blocking("send", send, buffer, dest, tag, "standard");
  }

  ssend(buffer: MessageBuffer, dest: number, tag: number = 0): Promise<void> {
    return this.blocking("ssend", send, buffer, dest, tag, "synchronous");
  }

  bsend(buffer: MessageBuffer, dest: number, tag: number = 0): Promise<void> {
    return this.blocking("bsend", send, buffer, dest, tag, "buffered");
  }

  recv(buffer: MessageBuffer, source: number = ANY_SOURCE, tag: number = ANY_TAG): Promise<Status> {
    return this.blocking("recv", recv, buffer, source, tag);
  }

  sendrecv(
    outgoing: MessageBuffer,
    dest: number,
    sendTag: number,
    incoming: MessageBuffer,
    source: number = ANY_SOURCE,
    recvTag: number = ANY_TAG,
  ): Promise<Status> {
    return this.blocking("sendrecv", sendrecv, outgoing, dest, sendTag, incoming, source, recvTag);
  }

  sendrecvReplace(
    buffer: MessageBuffer,
    dest: number,
    sendTag: number = 0,
    source: number = ANY_SOURCE,
    recvTag: number = ANY_TAG,
  ): Promise<Status> {
    return this.blocking("sendrecvReplace", sendrecvReplace, buffer, dest, sendTag, source, recvTag);
  }

  isend(buffer: MessageBuffer, dest: number, tag: number = 0): Request {
    return this.immediate("isend", isend, buffer, dest, tag, "immediate");
  }

  issend(buffer: MessageBuffer, dest: number, tag: number = 0): Request {
    return this.immediate("issend", isend, buffer, dest, tag, "immediate-synchronous");
  }

  ibsend(buffer: MessageBuffer, dest: number, tag: number = 0): Request {
    return this.immediate("ibsend", isend, buffer, dest, tag, "buffered");
  }

  irecv(buffer: MessageBuffer, source: number = ANY_SOURCE, tag: number = ANY_TAG): Request {
    return this.immediate("irecv", irecv, buffer, source, tag);
  }

  sendInit(buffer: MessageBuffer, dest: number, tag: number = 0): PersistentRequest {
    return this.immediate("sendInit", sendInit, buffer, dest, tag, "immediate");
  }

  ssendInit(buffer: MessageBuffer, dest: number, tag: number = 0): PersistentRequest {
    return this.immediate("ssendInit", sendInit, buffer, dest, tag, "immediate-synchronous");
  }

  bsendInit(buffer: MessageBuffer, dest: number, tag: number = 0): PersistentRequest {
    return this.immediate("bsendInit", sendInit, buffer, dest, tag, "buffered");
  }

  recvInit(buffer: MessageBuffer, source: number = ANY_SOURCE, tag: number = ANY_TAG): PersistentRequest {
    return this.immediate("recvInit", recvInit, buffer, source, tag);
  }

  probe(source: number = ANY_SOURCE, tag: number = ANY_TAG): Promise<Status> {
    return this.blocking("probe", probe, source, tag, true) as Promise<Status>;
  }

  iprobe(source: number = ANY_SOURCE, tag: number = ANY_TAG): Promise<Status | undefined> {
    return this.blocking("iprobe", probe, source, tag, false);
  }
}
