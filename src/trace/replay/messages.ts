import type { Port, SendMode, Step } from "../../mpi/device.ts";
import { WORLD_CONTEXT } from "../../mpi/groups/team.ts";
import { ANY_SOURCE, ANY_TAG, type Operation } from "../../mpi/operation.ts";
import { Span } from "../../mpi/span.ts";
import { ANY_TAG_CODE, PROC_NULL_CODE, UNDEFINED_RANK } from "../codes.ts";
import type { Action } from "./actions.ts";
import type { Seat } from "./seat.ts";

/** Each send's mode, and whether its line waits for it. */
const SENDS: ReadonlyMap<string, readonly [SendMode, boolean]> = new Map([
  ["send", ["standard", true]],
  ["Ssend", ["synchronous", true]],
  ["bsend", ["buffered", true]],
  ["isend", ["immediate", false]],
  ["ISsend", ["immediate-synchronous", false]],
  ["ibsend", ["buffered", false]],
  ["post_send", ["standard", false]],
  ["post_Ssend", ["synchronous", false]],
]);

/** The sender's line says how long a message is. */
const ROOM_FOR_ANY: Span = new Span(Uint8Array, null, 0, Number.MAX_SAFE_INTEGER);
/** The key of the non-blocking collectives that SimGrid records, which are waited for in their order. */
const COLLECTIVE_KEY = "collective";
const NO_STEP: Step = [];

function keyOf(source: number, destination: number, tag: number): string {
  if (tag < 0 && tag !== ANY_TAG_CODE) return COLLECTIVE_KEY;
  return `${source < 0 ? UNDEFINED_RANK : source} ${destination} ${tag}`;
}

/** Plays the point-to-point lines of one thread of control, and keeps its requests. */
export class Messages {
  private readonly seat: Seat;
  private readonly port: Port;
  /** Oldest first. */
  private readonly requests: Map<string, Operation[]> = new Map();
  /** Once a line has taken requests that it does not name, a wait for one that is gone is no mistake. */
  private lenient: boolean = false;

  constructor(seat: Seat, port: Port) {
    this.seat = seat;
    this.port = port;
  }

  /** Posts what the line posts, and gives what it waits for. Undefined if it is not such a line. */
  play(action: Action): Step | undefined {
    const { kind, values } = action;
    switch (kind.name) {
      case "recv":
        return this.receive(values[0], values[1]) ?? NO_STEP;
      case "irecv":
        return this.keep(keyOf(values[0], this.seat.recorded, values[1]), this.receive(values[0], values[1]));
      case "sendRecv":
        return this.exchange(action);
      case "wait":
        return this.take(action);
      case "waitall":
        return this.takeAll();
    }
    const [mode, blocking] = SENDS.get(kind.name) ?? [];
    if (mode === undefined) return undefined;
    const [destination, tag, count] = values;
    const send = this.send(count * this.seat.bytesOfType(action, 3), destination, tag, mode);
    return blocking ? (send ?? NO_STEP) : this.keep(keyOf(this.seat.recorded, destination, tag), send);
  }

  keepCollective(operation: Operation): void {
    this.keep(COLLECTIVE_KEY, operation);
  }

  /** The request with this source, destination, tag and number of older ones. */
  find(name: readonly number[]): Operation | undefined {
    return this.requests.get(this.keyNamedBy(name))?.[name[3] ?? 0];
  }

  /** Takes the request that a test line has found complete. */
  dropTested(test: Action): void {
    this.lenient = true;
    this.take(test);
  }

  all(): Operation[] {
    const all: Operation[] = [];
    for (const alike of this.requests.values()) for (const request of alike) all.push(request);
    return all;
  }

  takeAll(): Operation[] {
    const all = this.all();
    this.requests.clear();
    return all;
  }

  /** Takes the requests that a call on all of them has found complete. */
  drop(operations: readonly Operation[]): void {
    this.lenient = true;
    if (operations.length === 0) return;
    const gone = new Set(operations);
    for (const [key, requests] of this.requests) {
      const left = requests.filter((request) => !gone.has(request));
      if (left.length > 0) this.requests.set(key, left);
      else this.requests.delete(key);
    }
  }

  private take(action: Action): Step {
    const key = this.keyNamedBy(action.values);
    const requests = this.requests.get(key);
    const [source, destination, , skip = 0] = action.values;
    const request = requests?.splice(skip, 1)[0];
    if (requests?.length === 0) this.requests.delete(key);
    if (request !== undefined || this.lenient || source < 0 || destination < 0) return request ?? NO_STEP;
    const fix = "It must follow an isend or irecv of this rank with the same source, destination and tag.";
    throw this.seat.stage.fault(action, "this wait has no request", fix);
  }

  /** SimGrid may name a wildcard receive by what it has matched. */
  private keyNamedBy([source, destination, tag]: readonly number[]): string {
    const exact = keyOf(source, destination, tag);
    if (this.requests.has(exact)) return exact;
    const wild = [
      keyOf(-1, destination, tag),
      keyOf(source, destination, ANY_TAG_CODE),
      keyOf(-1, destination, ANY_TAG_CODE),
    ];
    return wild.find((key) => this.requests.has(key)) ?? exact;
  }

  private keep(key: string, request: Operation | undefined): Step {
    if (request === undefined) return NO_STEP;
    const alike = this.requests.get(key);
    if (alike) alike.push(request);
    else this.requests.set(key, [request]);
    return NO_STEP;
  }

  /** The line has no tags, so they are 0. */
  private exchange(action: Action): Step {
    const [count, destination, , source] = action.values;
    if (destination === this.seat.recorded && source === destination) return NO_STEP;
    const send = this.send(count * this.seat.bytesOfType(action, 4), destination, 0, "immediate");
    return [send, this.receive(source, 0)].filter((operation) => operation !== undefined);
  }

  private send(bytes: number, destination: number, tag: number, mode: SendMode): Operation | undefined {
    if (destination < 0) return undefined;
    const data = new Span(Uint8Array, null, 0, bytes);
    return this.port.send(data, this.seat.offset + destination, tag, WORLD_CONTEXT, mode);
  }

  private receive(source: number, tag: number): Operation | undefined {
    if (source === PROC_NULL_CODE) return undefined;
    const peer = source < 0 ? ANY_SOURCE : this.seat.offset + source;
    return this.port.receive(ROOM_FOR_ANY, peer, tag === ANY_TAG_CODE ? ANY_TAG : tag, WORLD_CONTEXT);
  }
}
