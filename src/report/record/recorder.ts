import type { Call, Operation } from "../../mpi/operation.ts";
import { CallProfile } from "../../runtime/call-profile.ts";
import { Listener, type ObservedOperation, type ObservedTransfer, type RunOutline } from "../../runtime/listener.ts";
import { Dependencies } from "./dependencies.ts";
import { Labels } from "./labels.ts";
import { NetworkRecord } from "./network.ts";
import { type PathSummary, Paths } from "./path.ts";
import { RankRecord, type TimeSplit } from "./rank.ts";
import { UNLABELLED } from "./track.ts";
import { Traffic } from "./traffic.ts";

/** All that a report is made from. */
export interface Recording {
  readonly run: RunOutline;
  /** When the last rank finished, or when the job was cut short. */
  readonly time: number;
  readonly ranks: readonly RankRecord[];
  readonly splits: readonly TimeSplit[];
  readonly criticalPath: PathSummary;
  readonly labels: Labels;
  readonly traffic: Traffic;
  readonly network: NetworkRecord | undefined;
  readonly profile: CallProfile;
}

/** Stretches of each kind, over all ranks. */
const STRETCH_BUDGET = 1 << 18;
const FEWEST_STRETCHES = 16;
const SECONDS_PER_NANOSECOND = 1e-9;

/** Watches a run, in memory that does not grow with its length, and hands over the recording at its end. */
export class Recorder extends Listener {
  private readonly run: RunOutline;
  private readonly ranks: RankRecord[];
  private readonly labels: Labels = new Labels();
  private readonly profile: CallProfile = new CallProfile((call) => this.labels.standIn(call));
  private readonly traffic: Traffic;
  private readonly network: NetworkRecord | undefined;
  private readonly paths: Paths;
  private readonly dependencies: Dependencies;
  /** Of the operations that the program posted itself, oldest first. */
  private readonly pending: Set<ObservedOperation> = new Set();
  private readonly deliver: (recording: Recording) => void;

  constructor(run: RunOutline, deliver: (recording: Recording) => void) {
    super();
    const size = run.placement.length;
    const capacity = Math.max(FEWEST_STRETCHES, Math.floor(STRETCH_BUDGET / size));
    this.run = run;
    this.deliver = deliver;
    this.traffic = new Traffic(size);
    this.network = NetworkRecord.of(run);
    this.paths = new Paths(size, this.network);
    this.ranks = Array.from({ length: size }, (_, rank) => new RankRecord(rank, capacity, this.paths.origin));
    this.dependencies = new Dependencies(this.paths, this.ranks, this.network ? undefined : logGopsTravel(run));
  }

  override computed(rank: number, flops: number, start: number, end: number): void {
    const record = this.ranks[rank];
    record.flops += flops;
    this.dependencies.computed(record, start, end);
    record.computing.append(start, end, UNLABELLED);
    record.busy.cover(start, end);
  }

  override computeReturned(rank: number, call: Call): void {
    const record = this.ranks[rank];
    if (record.hasUnlabelledCode) record.labelCode(this.labels.ofWork(call));
    record.lastCall = call;
  }

  override posted(operation: ObservedOperation, time: number): void {
    if (operation.kind === "task" || !operation.parent) {
      this.reach(this.ranks[operation.rank], operation.call);
      this.pending.add(operation);
    }
    this.profile.posted(operation);
    this.dependencies.posted(operation, time, this.labels.ofCall(operation.call));
  }

  override completed(operation: ObservedOperation, time: number): void {
    this.pending.delete(operation);
    this.dependencies.completed(operation, time, this.labels.ofCall(operation.call));
  }

  override transferred(send: ObservedTransfer, receive: ObservedTransfer, start: number, end: number): void {
    const label = this.labels.ofCall(send.call);
    const journey = { from: send.rank, to: receive.rank, start, end, bytes: send.bytes };
    this.network?.count(journey);
    this.traffic.add(journey, label);
    this.dependencies.transferred(send, receive, start, end, label);
    // A message may outlive its sender.
    for (const { busy, finishTime } of [this.ranks[send.rank], this.ranks[receive.rank]])
      busy.cover(start, Math.min(end, finishTime ?? end));
  }

  override waited(rank: number, call: Call, operations: readonly Operation[], start: number, end: number): void {
    const [record, label] = [this.ranks[rank], this.labels.ofCall(call)];
    this.reach(record, call);
    record.calls.append(start, end, label);
    this.profile.waited(rank, call, operations, start, end);
    this.dependencies.waited(record, call.name, operations, start, end, label);
  }

  override timerFired(rank: number, time: number): void {
    this.ranks[rank].timerFiredAt = time;
  }

  override get watchesLinks(): boolean {
    return this.network?.exact ?? false;
  }

  override linkLoaded(link: number, change: number, time: number): void {
    this.network?.link(link).changeRate(change, time);
  }

  override finished(rank: number, time: number): void {
    const record = this.ranks[rank];
    this.reach(record, undefined);
    this.dependencies.finished(record, time);
    record.finishTime = time;
  }

  override close(closedAt: number): void {
    const { run, ranks, labels, traffic, network, profile } = this;
    const time = ranks.reduce((latest, { finishTime }) => Math.max(latest, finishTime ?? closedAt), 0);
    for (const { rank, call } of this.pending) ranks[rank].pendingCall = call;
    for (const record of ranks) if (record.finishTime === undefined) this.cutShort(record, time);
    for (const link of network?.links.values() ?? []) link.changeRate(0, closedAt);
    const last = ranks.reduce((latest, record) => (record.path.end > latest.path.end ? record : latest));
    const criticalPath = this.paths.summarize(last.path);
    const splits = ranks.map((record) => record.split(time));
    this.deliver({ run, time, ranks, splits, criticalPath, labels, traffic, network, profile });
  }

  /** The rank's program has come to a call, or to its end. */
  private reach(record: RankRecord, call: Call | undefined): void {
    if (record.hasUnlabelledCode) record.labelCode(this.labels.ofCode(record.lastCall, call));
    record.lastCall = call;
  }

  private cutShort(record: RankRecord, time: number): void {
    const { pendingCall, path } = record;
    if (pendingCall) record.calls.append(path.end, time, this.labels.ofCall(pendingCall));
    this.reach(record, undefined);
  }
}

function logGopsTravel({ settings }: RunOutline): number {
  return (settings["loggops/o"] + settings["loggops/L"]) * SECONDS_PER_NANOSECOND;
}
