import { formatBytes } from "../../support/format.ts";
import type { Request, Status } from "../api/requests.ts";
import { INSPECT, PROC_NULL } from "../constants.ts";
import { type Data, PackedSpan, wholeOf } from "../data/buffers.ts";
import type { Endpoint } from "../endpoint.ts";
import { MpiError } from "../errors.ts";
import type { Team } from "../groups/team.ts";
import type { LeftoverRequest } from "../job.ts";
import type { Claim } from "../memory/claims.ts";
import { Region } from "../memory/region.ts";
import { ANY_SOURCE, ANY_TAG, type Call, type Operation, type Transfer } from "../operation.ts";

/** The status of what received no message: a send, a collective, an inactive request. */
export const EMPTY_STATUS: Status = Object.freeze({ source: ANY_SOURCE, tag: ANY_TAG, count: 0, bytes: 0 });
export const PROC_NULL_STATUS: Status = Object.freeze({ ...EMPTY_STATUS, source: PROC_NULL });
const CANCELLED_STATUS: Status = Object.freeze({ ...EMPTY_STATUS, cancelled: true });

/** A send buffer, with what it held when it was posted. */
interface Witness {
  readonly region: Region;
  readonly content: Uint8Array;
}

/** One started operation and the memory that it holds, until a wait or test reports it. */
export class Pending implements Request {
  readonly endpoint: Endpoint;
  /** Undefined for a message to or from PROC_NULL, which is complete from the start. */
  operation: Operation | undefined = undefined;
  active: boolean = false;
  /** Its place among the job's open requests. */
  slot: number = 0;
  private readonly team: Team;
  readonly call: Call;
  private readonly packed: PackedSpan | undefined;
  private readonly witness: Witness | undefined;
  private claim: Claim | undefined;

  /** Checks and takes hold of the buffers, which must come before posting. `begin` comes after. */
  constructor(endpoint: Endpoint, team: Team, call: Call, source: Data | null, target: Data | null) {
    this.endpoint = endpoint;
    this.team = team;
    this.call = call;
    const watched = endpoint.job.analyze ? Region.of(source) : undefined;
    if (watched !== undefined) endpoint.checkUnclaimed(watched, call, "sends from");
    this.witness = watched && { region: watched, content: watched.snapshot() };
    this.claim = endpoint.claim(target, call);
    const landing = target && wholeOf(target);
    this.packed = landing instanceof PackedSpan ? landing : undefined;
  }

  begin(operation: Operation | undefined): this {
    this.operation = operation;
    this.active = true;
    this.endpoint.job.openRequests.add(this);
    return this;
  }

  wait(): Promise<Status> {
    const promise = this.settle(this.endpoint.enter("wait"));
    this.endpoint.device.leave();
    return promise;
  }

  /** Waits, within the MPI call `by`. */
  settle(by: Call): Promise<Status> {
    if (!this.active) return Promise.resolve(EMPTY_STATUS);
    if (this.operation === undefined) return Promise.resolve(this.report(by));
    return this.endpoint.device.wait(this.operation, () => this.report(by));
  }

  /** Like `settle`, for a blocking call that gives no status. */
  settleQuietly(by: Call): Promise<void> {
    const conclude = (): void => void this.report(by);
    return this.operation !== undefined
      ? this.endpoint.device.wait(this.operation, conclude)
      : Promise.resolve(conclude());
  }

  test(): Promise<Status | undefined> {
    const { endpoint, operation } = this;
    const call = endpoint.enter("test");
    const promise =
      this.active && operation !== undefined
        ? endpoint.device.test([operation], "all", (done) => (done.length > 0 ? this.report(call) : undefined))
        : this.settle(call);
    endpoint.device.leave();
    return promise;
  }

  cancel(): void {
    const { endpoint, operation } = this;
    if (!this.active || operation === undefined) return;
    if (operation.kind === "task") throw this.refusal("cancel", "a collective cannot be cancelled");
    endpoint.enter("cancel");
    endpoint.device.cancel(operation as Transfer);
    endpoint.device.leave();
    this.releaseClaim();
  }

  free(): void {
    if (!this.active) return;
    if (this.operation?.kind === "task") throw this.refusal("free", "a collective cannot be freed");
    if (this.packed !== undefined && this.operation?.state !== "cancelled") {
      throw this.refusal("free", "a receive into a view is only delivered by a wait or test");
    }
    if (this.operation !== undefined) this.endpoint.device.abandon?.(this.operation as Transfer);
    this.close();
  }

  /** Ends the request, once its operation is over. Two waits may be open on it, so this may be called again. */
  report(by: Call): Status {
    const { operation } = this;
    if (this.active) {
      this.close();
      if (operation?.state === "done" && operation.error === undefined) this.deliver(by);
    }
    if (operation === undefined) return PROC_NULL_STATUS;
    if (operation.state === "cancelled") return CANCELLED_STATUS;
    if (operation.error !== undefined) throw operation.error;
    return operation.kind === "receive" ? this.team.statusOf(operation as Transfer) : EMPTY_STATUS;
  }

  [INSPECT](): string {
    return `Request { ${this.asLeftover().description}, ${this.active ? "active" : "inactive"} }`;
  }

  asLeftover(): LeftoverRequest {
    const { call, operation } = this;
    const cancelled = operation?.state === "cancelled" ? ", cancelled" : "";
    return {
      rank: this.endpoint.device.rank,
      call,
      description: `${call.name}(${this.describeMessage()})${cancelled}`,
    };
  }

  private describeMessage(): string {
    if (this.operation === undefined) return "PROC_NULL";
    if (this.operation.kind === "task") return "";
    const { kind, peer, tag, data } = this.operation as Transfer;
    const whom = `${kind === "send" ? "to" : "from"} ${peer === ANY_SOURCE ? "any" : peer}`;
    return `${whom}, ${tag === ANY_TAG ? "any tag" : `tag ${tag}`}, ${formatBytes(data.byteLength)}`;
  }

  private deliver(by: Call): void {
    const { witness, call } = this;
    this.packed?.unpack();
    if (witness === undefined || Buffer.compare(witness.content, witness.region.snapshot()) === 0) return;
    const { job } = this.endpoint;
    throw new MpiError(
      "MPI_ERR_BUFFER",
      `the send buffer of ${job.describeCall(call)} was changed while pending, before ${job.describeCall(by)} ` +
        "completed it. Wait first, or send a copy",
      by.site,
    );
  }

  private close(): void {
    this.active = false;
    this.endpoint.job.openRequests.delete(this);
    this.releaseClaim();
  }

  releaseClaim(): void {
    if (this.claim !== undefined) this.endpoint.release(this.claim);
    this.claim = undefined;
  }

  private refusal(name: string, reason: string): MpiError {
    return new MpiError("MPI_ERR_REQUEST", `${name}: ${reason}; wait for ${this.endpoint.job.describeCall(this.call)}`);
  }
}
