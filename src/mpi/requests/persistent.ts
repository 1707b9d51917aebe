import type { PersistentRequest, Status } from "../api/requests.ts";
import { blame, checkList, invalid } from "../arguments.ts";
import { INSPECT } from "../constants.ts";
import type { Endpoint } from "../endpoint.ts";
import { MpiError } from "../errors.ts";
import type { Call } from "../operation.ts";
import { EMPTY_STATUS, type Pending } from "./pending.ts";

/** A message that can be posted again and again. */
export class Persistent implements PersistentRequest {
  /** The last round. */
  current: Pending | undefined = undefined;
  private readonly endpoint: Endpoint;
  private readonly post: (call: Call) => Pending;
  private freedBy: Call | undefined = undefined;

  constructor(endpoint: Endpoint, post: (call: Call) => Pending) {
    this.endpoint = endpoint;
    this.post = post;
  }

  start(): void {
    this.startAs("start");
  }

  startAs(name: string): void {
    const { endpoint, current } = this;
    const call = endpoint.enter(name);
    try {
      if (this.freedBy !== undefined) throw this.useAfterFree(call, this.freedBy);
      if (current?.active) {
        const [earlier, later] = [current.call, call].map((start) => endpoint.job.describeCall(start));
        throw new MpiError(
          "MPI_ERR_REQUEST",
          `${later} finds the request still active from ${earlier}; wait for it first`,
        );
      }
      this.current = this.post(call);
    } catch (error) {
      throw blame(name, error);
    } finally {
      endpoint.device.leave();
    }
  }

  wait(): Promise<Status> {
    return this.current?.wait() ?? Promise.resolve(EMPTY_STATUS);
  }

  test(): Promise<Status | undefined> {
    return this.current?.test() ?? Promise.resolve(EMPTY_STATUS);
  }

  cancel(): void {
    this.current?.cancel();
  }

  free(): void {
    const call = this.endpoint.job.call("free");
    if (this.freedBy !== undefined) throw this.useAfterFree(call, this.freedBy);
    this.current?.free();
    this.freedBy = call;
  }

  [INSPECT](): string {
    return `PersistentRequest { ${this.current?.active ? "active" : "inactive"} }`;
  }

  private useAfterFree(call: Call, freedBy: Call): MpiError {
    const { job } = this.endpoint;
    const message = `${job.describeCall(call)} uses a request that was freed by ${job.describeCall(freedBy)}`;
    return new MpiError("MPI_ERR_REQUEST", message);
  }
}

/** Starts persistent requests, in order. */
export function startAll(requests: readonly PersistentRequest[]): void {
  checkList(requests, "startAll: the list of requests");
  const stranger = requests.findIndex((request) => !(request instanceof Persistent));
  if (stranger >= 0) {
    throw invalid(
      "MPI_ERR_REQUEST",
      `startAll: request ${stranger}`,
      requests[stranger],
      "made by sendInit or recvInit",
    );
  }
  for (const request of requests) (request as Persistent).startAs("startAll");
}
