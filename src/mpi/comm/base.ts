import type { HostLayout } from "../../../collectives/algorithm.ts";
import { blame } from "../arguments.ts";
import { type Collective, ScriptedCollective, type Terms } from "../collective/channel.ts";
import { Meeting } from "../collective/meeting.ts";
import type { Outcome } from "../collective/value-algorithms.ts";
import { INSPECT } from "../constants.ts";
import type { Endpoint } from "../endpoint.ts";
import { MpiError } from "../errors.ts";
import type { Team } from "../groups/team.ts";
import type { Call, Operation } from "../operation.ts";

/** The synchronous part of an MPI call. Passing its arguments along, rather than closing over them, allocates nothing. */
export type Body<A extends unknown[], T> = (comm: CommBase, call: Call, ...parameters: A) => T;

/** A parameter on its way to a body. */
type P = unknown;
type UpToSeven = [P?, P?, P?, P?, P?, P?, P?];

export function concludeQuietly({ error }: Operation): void {
  if (error !== undefined) throw error;
}

/** One rank's handle on a communicator. Each of the other files in this folder adds a family of calls to it. */
export class CommBase {
  readonly endpoint: Endpoint;
  readonly team: Team;
  readonly rank: number;
  /** How many collectives this rank has called. */
  sequence: number = 0;
  /** `since` is the sequence number of the first collective that may use it. */
  knownHosts?: { readonly layout: HostLayout; readonly since: number };
  /** Set once a message of this rank to itself could meet another of its calls, so that a sendrecv cannot just copy. */
  talksToItself: boolean = false;
  protected freedBy?: Call;

  constructor(endpoint: Endpoint, team: Team, rank: number) {
    this.endpoint = endpoint;
    this.team = team;
    this.rank = rank;
  }

  get size(): number {
    return this.team.members.size;
  }

  [INSPECT](): string {
    return `Comm { rank: ${this.rank}, size: ${this.size} }`;
  }

  /** Checks a collective against the other ranks', and gives it its place in their order. */
  admit(collective: Collective): void {
    if (this.endpoint.job.folded) Meeting.join(collective);
    this.sequence++;
  }

  /** Runs a collective of our own; the call's result is `finish` of the script's, computed as the rank resumes. */
  runScript<T, R>(
    call: Call,
    operation: string,
    terms: Terms,
    script: (channel: Collective) => Outcome<T>,
    finish: (result: T) => R,
  ): Promise<R> {
    const { device } = this.endpoint;
    const collective = new ScriptedCollective(this, call, operation, terms, script);
    this.admit(collective);
    return device.wait(device.start(collective), (done) => {
      concludeQuietly(done);
      return finish(collective.result as T);
    });
  }

  /** An MPI call that returns at once, and throws on a fault. */
  protected immediate<A extends UpToSeven, T>(name: string, body: Body<A, T>, ...parameters: A): T;
  // The parameters are spelt out because a rest parameter would cost every call an array.
  protected immediate<T>(name: string, body: Body<P[], T>, a?: P, b?: P, c?: P, d?: P, e?: P, f?: P, g?: P): T {
    const call = this.endpoint.enter(name);
    try {
      if (this.freedBy !== undefined) throw this.useAfterFree(call, this.freedBy);
      return body(this, call, a, b, c, d, e, f, g);
    } catch (error) {
      throw blame(name, error);
    } finally {
      this.endpoint.device.leave();
    }
  }

  /** An MPI call that returns a promise, and rejects on a fault. */
  protected blocking<A extends UpToSeven, T>(name: string, body: Body<A, Promise<T>>, ...parameters: A): Promise<T>;
  protected blocking(name: string, body: Body<P[], unknown>, a?: P, b?: P, c?: P, d?: P, e?: P, f?: P, g?: P): unknown {
    try {
      return this.immediate(name, body, a, b, c, d, e, f, g);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  private useAfterFree(call: Call, freedBy: Call): MpiError {
    const { job } = this.endpoint;
    const message = `${job.describeCall(call)} uses a communicator that was freed by ${job.describeCall(freedBy)}`;
    return new MpiError("MPI_ERR_COMM", message);
  }
}
