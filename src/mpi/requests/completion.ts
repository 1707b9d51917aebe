import type { Completion, Request, Status } from "../api/requests.ts";
import { invalid } from "../arguments.ts";
import type { Quorum } from "../device.ts";
import type { Call, Operation } from "../operation.ts";
import { EMPTY_STATUS, Pending } from "./pending.ts";
import { Persistent } from "./persistent.ts";

/** The requests of one wait or test, as they were when it was called. */
class Batch {
  /** Undefined in the place of an inactive request. */
  readonly requests: (Pending | undefined)[] = [];
  readonly operations: Operation[] = [];
  /** The index in `requests` of each of `operations`. */
  readonly places: number[] = [];
  /** The active requests that need no device: messages with PROC_NULL. */
  readonly ready: number[] = [];
  anyActive: Pending | undefined = undefined;

  constructor(name: string, requests: readonly Request[]) {
    if (!Array.isArray(requests)) throw invalid("MPI_ERR_ARG", `${name}: the list of requests`, requests, "an array");
    for (let index = 0; index < requests.length; index++) {
      const request = activePart(name, requests, index);
      this.requests.push(request);
      if (request === undefined) continue;
      this.anyActive = request;
      if (request.operation === undefined) this.ready.push(index);
      else {
        this.operations.push(request.operation);
        this.places.push(index);
      }
    }
  }

  /** Reports every request even if one has failed, so that none is left over, and then throws the first error. */
  reportAll(by: Call): Status[] {
    try {
      return this.requests.map((request) => request?.report(by) ?? EMPTY_STATUS);
    } catch (error) {
      for (const request of this.requests) if (request?.active) reportQuietly(request, by);
      throw error;
    }
  }

  report(indices: number[], by: Call): Completion[] {
    return indices.map((index) => ({ index, status: (this.requests[index] as Pending).report(by) }));
  }
}

function activePart(name: string, requests: readonly Request[], index: number): Pending | undefined {
  const request = requests[index];
  const pending = request instanceof Persistent ? request.current : request;
  if (pending instanceof Pending) return pending.active ? pending : undefined;
  if (request instanceof Persistent) return undefined;
  const valid = "a request, as from isend or irecv; for the promises of blocking calls, use Promise.all";
  throw invalid("MPI_ERR_REQUEST", `${name}: entry ${index}`, request, valid);
}

function reportQuietly(request: Pending, by: Call): void {
  try {
    request.report(by);
  } catch {
    // An earlier request's error is the one to be thrown.
  }
}

interface Form<T> {
  readonly name: string;
  readonly blocking: boolean;
  readonly quorum: Quorum;
  /** The result when no request is active. */
  idle(batch: Batch): T;
  /** `done` holds indices of requests, and is empty when a test fails. */
  conclude(batch: Batch, done: number[], by: Call): T;
}

function complete<T>(form: Form<T>, requests: readonly Request[]): Promise<T> {
  try {
    const batch = new Batch(form.name, requests);
    if (batch.anyActive === undefined) return Promise.resolve(form.idle(batch));
    const { endpoint } = batch.anyActive;
    const { device } = endpoint;
    const { operations, places, ready } = batch;
    const call = endpoint.enter(form.name);
    try {
      if (form.quorum === "all" ? operations.length === 0 : ready.length > 0) {
        return Promise.resolve(form.conclude(batch, form.quorum === "any" ? [ready[0]] : ready, call));
      }
      const conclude = (done: number[]): T =>
        form.conclude(batch, form.quorum === "all" ? done : done.map((i) => places[i]), call);
      return form.blocking
        ? device.waitFor(operations, form.quorum, conclude)
        : device.test(operations, form.quorum, conclude);
    } finally {
      device.leave();
    }
  } catch (error) {
    return Promise.reject(error);
  }
}

const WAIT_ALL: Form<Status[]> = {
  name: "waitAll",
  blocking: true,
  quorum: "all",
  idle: (batch) => batch.requests.map(() => EMPTY_STATUS),
  conclude: (batch, _done, by) => batch.reportAll(by),
};

const WAIT_ANY: Form<Completion | undefined> = {
  name: "waitAny",
  blocking: true,
  quorum: "any",
  idle: () => undefined,
  conclude: (batch, done, by) => batch.report(done, by)[0],
};

const WAIT_SOME: Form<Completion[]> = {
  name: "waitSome",
  blocking: true,
  quorum: "some",
  idle: () => [],
  conclude: (batch, done, by) => batch.report(done, by),
};

const TEST_ALL: Form<Status[] | undefined> = {
  ...WAIT_ALL,
  name: "testAll",
  blocking: false,
  conclude: (batch, done, by) => (done.length > 0 ? batch.reportAll(by) : undefined),
};
const TEST_ANY: Form<Completion | undefined> = { ...WAIT_ANY, name: "testAny", blocking: false };
const TEST_SOME: Form<Completion[]> = { ...WAIT_SOME, name: "testSome", blocking: false };

/** Waits for every request. An inactive one gets an empty status. */
export function waitAll(requests: readonly Request[]): Promise<Status[]> {
  return complete(WAIT_ALL, requests);
}

/** Waits for one of the active requests; undefined if none is active. */
export function waitAny(requests: readonly Request[]): Promise<Completion | undefined> {
  return complete(WAIT_ANY, requests);
}

/** Waits for at least one of the active requests, and reports all that are complete; empty if none is active. */
export function waitSome(requests: readonly Request[]): Promise<Completion[]> {
  return complete(WAIT_SOME, requests);
}

/** The statuses if every request is complete. Otherwise undefined, and no request changes. */
export function testAll(requests: readonly Request[]): Promise<Status[] | undefined> {
  return complete(TEST_ALL, requests);
}

/** One of the active requests that is complete, if there is one. */
export function testAny(requests: readonly Request[]): Promise<Completion | undefined> {
  return complete(TEST_ANY, requests);
}

/** All of the active requests that are complete. */
export function testSome(requests: readonly Request[]): Promise<Completion[]> {
  return complete(TEST_SOME, requests);
}
