import type { Comm } from "./api/comm.ts";
import { blame, checkAmount } from "./arguments.ts";
import { Communicator } from "./comm/communicator.ts";
import type { Data } from "./data/buffers.ts";
import type { Device } from "./device.ts";
import { MpiError } from "./errors.ts";
import { Members } from "./groups/members.ts";
import { SELF_CONTEXT, Team } from "./groups/team.ts";
import type { Job } from "./job.ts";
import { type Claim, Claims } from "./memory/claims.ts";
import { Region } from "./memory/region.ts";
import type { Call, Transfer } from "./operation.ts";

/** What most ranks of a large job never need. */
class Extras {
  self: Comm | undefined = undefined;
  tickets: number = 0;
  readonly claims: Claims = new Claims();
}

/** One rank's MPI state. A job may have millions, so all but a few fields are made on first use. */
export class Endpoint {
  readonly job: Job;
  readonly device: Device;
  /** The last blocking receive. It claims its memory only if another receive is posted while it is pending. */
  receiving: Transfer | undefined = undefined;
  private worldComm: Comm | undefined = undefined;
  private madeExtras: Extras | undefined = undefined;

  constructor(job: Job, device: Device) {
    this.job = job;
    this.device = device;
  }

  get world(): Comm {
    this.worldComm ??= new Communicator(this, this.job.worldTeam(this.device.size), this.device.rank);
    return this.worldComm;
  }

  get commSelf(): Comm {
    this.extras.self ??= new Communicator(this, new Team(SELF_CONTEXT, new Members(1, this.device.rank)), 0);
    return this.extras.self;
  }

  wtime(): number {
    this.enter("wtime");
    const now = this.device.readClock();
    this.device.leave();
    return now;
  }

  processorName(): string {
    return this.device.hostName();
  }

  compute(flops: number): Promise<void> {
    this.enter("compute");
    try {
      return this.device.compute(checkAmount(flops, "the number of flops"));
    } catch (error) {
      return Promise.reject(blame("compute", error));
    } finally {
      this.device.leave();
    }
  }

  sleep(seconds: number): Promise<void> {
    this.enter("sleep");
    try {
      return this.device.sleep(checkAmount(seconds, "the number of seconds"));
    } catch (error) {
      return Promise.reject(blame("sleep", error));
    } finally {
      this.device.leave();
    }
  }

  /** Begins an MPI call, which `device.leave` ends. */
  enter(name: string): Call {
    const call = this.job.call(name);
    if (this.job.sampledBlock !== undefined) this.refuseInBlock(call, this.job.sampledBlock);
    this.device.enter(call);
    return call;
  }

  /** A number that this rank has not used before, from which a new communicator's context is made. */
  takeTicket(): number {
    return this.extras.tickets++;
  }

  /** Whether a pending call may write to any of this rank's memory. */
  get hasClaims(): boolean {
    return this.receiving?.state === "pending" || (this.madeExtras !== undefined && this.madeExtras.claims.count > 0);
  }

  /** Reserves the memory of `data` for `call` to receive into. Undefined if it has none. */
  claim(data: Data | null, call: Call): Claim | undefined {
    const region = Region.of(data);
    if (region === undefined) return undefined;
    this.checkUnclaimed(region, call, "receives into");
    const claim = { region, call };
    this.extras.claims.add(claim);
    return claim;
  }

  release(claim: Claim): void {
    this.extras.claims.delete(claim);
  }

  checkUnclaimed(region: Region, call: Call, use: "receives into" | "sends from"): void {
    const { receiving, job } = this;
    const blocked = receiving?.state === "pending" && Region.of(receiving.data)?.overlaps(region);
    const rival = blocked ? receiving.call : this.madeExtras?.claims.find(region)?.call;
    if (rival === undefined) return;
    throw new MpiError(
      "MPI_ERR_BUFFER",
      `${job.describeCall(call)} ${use} the same memory that ${job.describeCall(rival)} ` +
        "is still receiving into.\nPending buffers must not overlap: wait for the earlier call, or give each its own.",
    );
  }

  /** Reading the clock is harmless, as no other rank depends on it. */
  private refuseInBlock(call: Call, block: number): void {
    if (call.name === "wtime") return;
    throw new MpiError(
      "MPI_ERR_OTHER",
      `${this.job.describeCall(call)} is an MPI call inside the sampled block at ${this.job.describeSite(block)}.\n` +
        "A sampled block may be skipped, so it can only compute: move the call out of it.",
    );
  }

  private get extras(): Extras {
    this.madeExtras ??= new Extras();
    return this.madeExtras;
  }
}
