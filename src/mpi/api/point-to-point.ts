import type { MessageBuffer } from "./buffers.ts";
import type { PersistentRequest, Request, Status } from "./requests.ts";

/** A send's tag defaults to 0; a receive's source and tag default to ANY_SOURCE and ANY_TAG. */
export interface PointToPoint {
  /** Returns once the buffer may be reused: at once for a small message, and after its receive for a large one. */
  send(buffer: MessageBuffer, dest: number, tag?: number): Promise<void>;
  /** Synchronous: returns only once a receive has matched it. */
  ssend(buffer: MessageBuffer, dest: number, tag?: number): Promise<void>;
  /** Buffered: copies the message, and never waits for its receive. */
  bsend(buffer: MessageBuffer, dest: number, tag?: number): Promise<void>;
  /** The buffer may be longer than the message; the status tells how much came. */
  recv(buffer: MessageBuffer, source?: number, tag?: number): Promise<Status>;
  /** Sends and receives at once, so that ranks in a ring do not wait on each other. */
  sendrecv(
    send: MessageBuffer,
    dest: number,
    sendTag: number,
    recv: MessageBuffer,
    source?: number,
    recvTag?: number,
  ): Promise<Status>;
  /** A sendrecv in which the message that comes replaces the one that goes. */
  sendrecvReplace(
    buffer: MessageBuffer,
    dest: number,
    sendTag?: number,
    source?: number,
    recvTag?: number,
  ): Promise<Status>;

  /** Starts a send. Leave the buffer unchanged until the request is complete. */
  isend(buffer: MessageBuffer, dest: number, tag?: number): Request;
  /** Starts a synchronous send. */
  issend(buffer: MessageBuffer, dest: number, tag?: number): Request;
  /** Starts a buffered send. */
  ibsend(buffer: MessageBuffer, dest: number, tag?: number): Request;
  /** Starts a receive. Leave the buffer alone until the request is complete. */
  irecv(buffer: MessageBuffer, source?: number, tag?: number): Request;

  /** Prepares an isend that each `start` posts. */
  sendInit(buffer: MessageBuffer, dest: number, tag?: number): PersistentRequest;
  /** Prepares an issend that each `start` posts. */
  ssendInit(buffer: MessageBuffer, dest: number, tag?: number): PersistentRequest;
  /** Prepares an ibsend that each `start` posts. */
  bsendInit(buffer: MessageBuffer, dest: number, tag?: number): PersistentRequest;
  /** Prepares an irecv that each `start` posts. */
  recvInit(buffer: MessageBuffer, source?: number, tag?: number): PersistentRequest;

  /** Waits for a message that such a receive would match, and describes it without receiving it. */
  probe(source?: number, tag?: number): Promise<Status>;
  /** A probe that gives undefined rather than wait. Each one costs a little time, so a polling loop ends. */
  iprobe(source?: number, tag?: number): Promise<Status | undefined>;
}
