import type { Channel, HostLayout } from "../../../collectives/algorithm.ts";
import { invalid, isIndex, MAX_TAG } from "../arguments.ts";
import type { CommBase } from "../comm/base.ts";
import type { Data } from "../data/buffers.ts";
import type { CollectiveOutline, Port, SendMode, Step, Steps, Task } from "../device.ts";
import { MpiError } from "../errors.ts";
import type { Call, Operation } from "../operation.ts";
import type { Span } from "../span.ts";
import type { Meeting } from "./meeting.ts";
import { surveyHosts } from "./survey.ts";
import type { Outcome } from "./value-algorithms.ts";

const NO_STEP: Step = [];

/** What a whole communicator's channel and a narrowed one have in common. */
abstract class Line implements Channel {
  abstract get rank(): number;
  abstract get size(): number;
  abstract receive(data: Span, from: number): Operation;
  abstract hosts(): Outcome<HostLayout>;
  abstract notice(text: string): void;
  abstract post(data: Span, to: number, mode: SendMode): Operation;
  abstract get hostName(): string;

  send(data: Span, to: number): Operation {
    return this.post(data, to, "standard");
  }

  isend(data: Span, to: number): Operation {
    return this.post(data, to, "immediate");
  }

  exchange(send: Span, to: number, receive: Span, from: number): Step {
    if (to !== this.rank || from !== to || send.byteLength > receive.byteLength) {
      return [this.isend(send, to), this.receive(receive, from)];
    }
    receive.copyFrom(send);
    return NO_STEP;
  }

  among(ranks: readonly number[]): Channel {
    return new NarrowedLine(this, ranks);
  }

  /** Algorithms may be the user's own, so their peers are checked. */
  protected checkPeer(peer: number): number {
    if (isIndex(peer, this.size)) return peer;
    throw invalid("MPI_ERR_RANK", "a peer of the collective algorithm", peer, `one of 0 to ${this.size - 1}`);
  }
}

class NarrowedLine extends Line {
  readonly rank: number;
  private readonly parent: Line;
  private readonly ranks: readonly number[];

  constructor(parent: Line, ranks: readonly number[]) {
    super();
    this.parent = parent;
    this.ranks = ranks;
    this.rank = ranks.indexOf(parent.rank);
    if (this.rank < 0) throw new MpiError("MPI_ERR_RANK", `among: the ranks must include the caller, ${parent.rank}`);
  }

  get size(): number {
    return this.ranks.length;
  }

  get hostName(): string {
    return this.parent.hostName;
  }

  post(data: Span, to: number, mode: SendMode): Operation {
    return this.parent.post(data, this.ranks[this.checkPeer(to)], mode);
  }

  receive(data: Span, from: number): Operation {
    return this.parent.receive(data, this.ranks[this.checkPeer(from)]);
  }

  hosts(): Outcome<HostLayout> {
    return surveyHosts(this, undefined, this.hostName);
  }

  notice(text: string): void {
    this.parent.notice(text);
  }
}

/** What the ranks of a collective call must agree on. */
export interface Terms {
  readonly root?: number;
  readonly op?: { readonly name: string; readonly commutative?: boolean };
  readonly source?: Data | null;
  readonly target?: Data | null;
  /** Any other argument that must be the same everywhere, as the user would write it. */
  readonly detail?: string;
}

/** One rank's part in one collective call: the task that the device runs, and the channel that its algorithm uses. */
export abstract class Collective extends Line implements Task {
  readonly comm: CommBase;
  readonly call: Call;
  /** How many collectives came before it on this communicator. */
  readonly sequence: number;
  meeting: Meeting | undefined = undefined;
  private port: Port | undefined = undefined;

  constructor(comm: CommBase, call: Call) {
    super();
    this.comm = comm;
    this.call = call;
    this.sequence = comm.sequence;
  }

  abstract get terms(): Terms;
  abstract get blocking(): boolean;
  abstract outline(): CollectiveOutline;
  protected abstract run(): Steps;

  get rank(): number {
    return this.comm.rank;
  }

  get size(): number {
    return this.comm.size;
  }

  get hostName(): string {
    return this.comm.endpoint.device.hostName();
  }

  steps(port: Port): Steps {
    this.port = port;
    return this.run();
  }

  post(data: Span, to: number, mode: SendMode): Operation {
    const { members, context } = this.comm.team;
    const peer = members.worldRank(this.checkPeer(to));
    return (this.port as Port).send(data, peer, this.sequence & MAX_TAG, context + 1, mode);
  }

  receive(data: Span, from: number): Operation {
    const { members, context } = this.comm.team;
    const peer = members.worldRank(this.checkPeer(from));
    return (this.port as Port).receive(data, peer, this.sequence & MAX_TAG, context + 1);
  }

  /**
   * All ranks must ask, or none. So only a blocking call keeps its answer, for the calls made after it returns: when a
   * non-blocking one has its answer differs from rank to rank.
   */
  *hosts(): Outcome<HostLayout> {
    const { comm } = this;
    if (comm.knownHosts !== undefined && this.sequence >= comm.knownHosts.since) return comm.knownHosts.layout;
    const layout = yield* surveyHosts(this, this.meeting, this.hostName);
    if (this.blocking) comm.knownHosts ??= { layout, since: comm.sequence };
    return layout;
  }

  notice(text: string): void {
    this.comm.endpoint.job.notice(text);
  }
}

/** A blocking collective whose messages follow a script of ours, and which ends with a result. */
export class ScriptedCollective<T> extends Collective {
  readonly terms: Terms;
  result: T | undefined = undefined;
  private readonly operation: string;
  private readonly script: (channel: Collective) => Outcome<T>;

  constructor(
    comm: CommBase,
    call: Call,
    operation: string,
    terms: Terms,
    script: (channel: Collective) => Outcome<T>,
  ) {
    super(comm, call);
    this.operation = operation;
    this.terms = terms;
    this.script = script;
  }

  get blocking(): boolean {
    return true;
  }

  outline(): CollectiveOutline {
    return { operation: this.operation, context: this.comm.team.context, size: this.size, root: this.terms.root };
  }

  protected *run(): Steps {
    this.result = yield* this.script(this);
  }
}
