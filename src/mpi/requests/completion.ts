import type { Completion, Request, Status } from "../api/requests.ts";
import { invalid } from "../arguments.ts";
import type { Device } from "../device.ts";
import type { Call, Operation } from "../operation.ts";
import { EMPTY_STATUS, Pending } from "./pending.ts";
import { Persistent } from "./persistent.ts";

/** The requests of one wait or test, as they were when it was called. */
class Batch {
  /** Undefined in the place of an inactive request. */
  readonly requests: (Pending | undefined)[];
  /** Those of the active requests. A message with PROC_NULL has none. */
  readonly operations: Operation[];
  anyActive: Pending | undefined = undefined;

  constructor(name: string, requests: readonly Request[]) {
    if (!Array.isArray(requests)) throw invalid("MPI_ERR_ARG", `${name}: the list of requests`, requests, "an array");
    // Sized at once: growing a short array costs more than all else here.
    this.requests = new Array(requests.length);
    this.operations = new Array(requests.length);
    let count = 0;
    for (let index = 0; index < requests.length; index++) {
      const request = activePart(name, requests, index);
      this.requests[index] = request;
      this.anyActive ??= request;
      if (request?.operation !== undefined) this.operations[count++] = request.operation;
    }
    if (count < requests.length) this.operations.length = count;
  }

  /** The indices of the active requests that have an operation, or of those that have none. */
  places(withOperation: boolean): number[] {
    const places: number[] = [];
    this.requests.forEach((request, index) => {
      if (request !== undefined && (request.operation !== undefined) === withOperation) places.push(index);
    });
    return places;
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

/** One of the waits or tests. */
interface Form<T> {
  readonly name: string;
  /** The result when no request is active. */
  idle(batch: Batch): T;
  run(batch: Batch, device: Device, by: Call): Promise<T>;
}

function complete<T>(form: Form<T>, requests: readonly Request[]): Promise<T> {
  try {
    const batch = new Batch(form.name, requests);
    if (batch.anyActive === undefined) return Promise.resolve(form.idle(batch));
    const { endpoint } = batch.anyActive;
    const call = endpoint.enter(form.name);
    try {
      return form.run(batch, endpoint.device, call);
    } finally {
      endpoint.device.leave();
    }
  } catch (error) {
    return Promise.reject(error);
  }
}

const WAIT_ALL: Form<Status[]> = {
  name: "waitAll",
  idle: (batch) => batch.requests.map(() => EMPTY_STATUS),
  run(batch: Batch, device: Device, by: Call): Promise<Status[]> {
    if (batch.operations.length === 0) return Promise.resolve(batch.reportAll(by));
    return device.waitAll(batch.operations, () => batch.reportAll(by));
  },
};

const TEST_ALL: Form<Status[] | undefined> = {
  name: "testAll",
  idle: WAIT_ALL.idle,
  run(batch: Batch, device: Device, by: Call): Promise<Status[] | undefined> {
    if (batch.operations.length === 0) return Promise.resolve(batch.reportAll(by));
    return device.test(batch.operations, "all", (done) => (done.length > 0 ? batch.reportAll(by) : undefined));
  },
};

/** A form that reports only some of its requests, and gives `pick` of those. */
function partial<T>(
  name: string,
  primitive: "waitFor" | "test",
  quorum: "any" | "some",
  pick: (completions: Completion[]) => T,
): Form<T> {
  const run = (batch: Batch, device: Device, by: Call): Promise<T> => {
    const ready = batch.places(false);
    if (ready.length > 0) return Promise.resolve(pick(batch.report(quorum === "any" ? [ready[0]] : ready, by)));
    const places = batch.places(true);
    const placeOf = (index: number): number => places[index];
    return device[primitive](batch.operations, quorum, (done) => pick(batch.report(done.map(placeOf), by)));
  };
  return { name, idle: () => pick([]), run };
}

const WAIT_ANY: Form<Completion | undefined> = partial("waitAny", "waitFor", "any", (done) => done[0]);
const TEST_ANY: Form<Completion | undefined> = partial("testAny", "test", "any", (done) => done[0]);
const WAIT_SOME: Form<Completion[]> = partial("waitSome", "waitFor", "some", (done) => done);
const TEST_SOME: Form<Completion[]> = partial("testSome", "test", "some", (done) => done);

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
