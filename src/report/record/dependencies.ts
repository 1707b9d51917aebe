import type { Operation } from "../../mpi/operation.ts";
import type { ObservedOperation, ObservedTransfer } from "../../runtime/listener.ts";
import type { Paths, Step } from "./path.ts";
import type { RankRecord } from "./rank.ts";
import { UNLABELLED } from "./track.ts";

/** What an operation has had to wait for. */
interface Progress {
  /** The path to its posting. */
  readonly posted: Step;
  /** The path to the last thing that happened to it. For a collective, that is how far its algorithm has come. */
  latest: Step;
  /** Who has yet to use this: whoever waits for it, and for a send its message too. */
  users: number;
}

/** As a label: a timer is no call, and has no place. */
const TIMER = -2;
const POLL = /^(test|iprobe)/;

/**
 * Keeps, for every rank and operation, the chain of dependencies that explains why it is no further. When something
 * has waited for several things, it takes the chain of the one that ended last. The chain of the last rank to finish
 * is the critical path.
 */
export class Dependencies {
  private readonly paths: Paths;
  private readonly ranks: readonly RankRecord[];
  private readonly operations: WeakMap<Operation, Progress> = new WeakMap();

  /** Under LogGOPS, the seconds from a send until its message asks for the receiver's processor. */
  private readonly travel: number | undefined;

  constructor(paths: Paths, ranks: readonly RankRecord[], travel: number | undefined) {
    this.travel = travel;
    this.paths = paths;
    this.ranks = ranks;
  }

  computed(rank: RankRecord, start: number, end: number): void {
    this.catchUp(rank, start, UNLABELLED);
    rank.path = this.paths.extend(rank.path, "compute", rank.rank, end, UNLABELLED);
    rank.lastComputation = rank.path;
  }

  posted(operation: ObservedOperation, time: number, label: number): void {
    const rank = this.ranks[operation.rank];
    const collective = this.collectiveOf(operation);
    if (collective) collective.latest = this.pay(collective.latest, rank, time, label);
    else this.catchUp(rank, time, label);
    const path = collective?.latest ?? rank.path;
    this.operations.set(operation, { posted: path, latest: path, users: operation.kind === "send" ? 2 : 1 });
    if (operation.kind === "send" && !collective) this.ranks[operation.peer].lastOffer = path;
  }

  transferred(send: ObservedTransfer, receive: ObservedTransfer, start: number, end: number, label: number): void {
    const [sent, received] = [this.operations.get(send), this.operations.get(receive)];
    if (!sent || !received) return;
    const lateReceiver = received.posted.end > sent.posted.end && received.posted.end <= start;
    const posted = lateReceiver ? received.posted : sent.posted;
    const computation = this.computationInTheWay(receive.rank, start, end);
    const ready = computation ?? this.paths.extend(posted, "overhead", send.rank, start, label);
    if (this.travel !== undefined) holdSender(send, sent, received.posted.end > start ? received.posted : ready);
    // A send that ends with its message is heard of first, and others may depend on its step already.
    const reusable =
      send.state !== "pending" &&
      sent.latest !== sent.posted &&
      sent.latest.end === end &&
      !sent.latest.summary &&
      end > ready.end;
    const step = reusable ? sent.latest : this.paths.extend(ready, "message", send.rank, end, label);
    if (step !== ready) {
      step.previous = ready;
      step.depth = ready.depth + 1;
      step.kind = "message";
      step.to = receive.rank;
      step.bytes = send.bytes;
    }
    if (step.end > received.latest.end) received.latest = step;
    this.release(send, sent);
  }

  completed(operation: ObservedOperation, time: number, label: number): void {
    const progress = this.operations.get(operation);
    if (!progress) return;
    const rank = this.ranks[operation.rank];
    progress.latest =
      operation.kind === "task"
        ? this.pay(progress.latest, rank, time, label)
        : this.paths.extend(progress.latest, "overhead", rank.rank, time, label);
    const collective = this.collectiveOf(operation);
    if (!collective) rank.lastCompletion = progress.latest;
    else if (progress.latest.end > collective.latest.end) collective.latest = progress.latest;
    if (collective) this.release(operation, progress);
  }

  waited(
    rank: RankRecord,
    name: string,
    operations: readonly Operation[],
    start: number,
    end: number,
    label: number,
  ): void {
    this.catchUp(rank, start, label);
    const awaited = name.endsWith("probe") ? rank.lastOffer : this.takeLastToEnd(operations);
    if (POLL.test(name)) {
      // A loop of polls ends because of what came since the last one failed.
      const found = awaited !== undefined && awaited.end > rank.failedPollAt;
      rank.path = this.paths.extend(found ? awaited : rank.path, "polling", rank.rank, end, label);
      rank.failedPollAt = operations.length > 0 ? Number.POSITIVE_INFINITY : end;
      rank.busy.cover(start, end);
      return;
    }
    rank.failedPollAt = Number.POSITIVE_INFINITY;
    if (awaited && awaited.end > rank.path.end) rank.path = awaited;
    if (operations.length > 0) this.catchUp(rank, end, label);
    else rank.path = this.paths.extend(rank.path, "idle", rank.rank, end, label);
  }

  finished(rank: RankRecord, time: number): void {
    // The barrier that may end a job is no call of the program's.
    if (rank.lastCompletion.end === time && time > rank.path.end) rank.path = rank.lastCompletion;
    this.catchUp(rank, time, UNLABELLED);
  }

  /** Under LogGOPS, a message that finds its receiver computing waits until that is over. */
  private computationInTheWay(receiver: number, start: number, end: number): Step | undefined {
    const step = this.ranks[receiver].lastComputation;
    return this.travel !== undefined && step.end > start + this.travel && step.end < end ? step : undefined;
  }

  /** The collector would drop the entry too, but a large weak map makes it slow. */
  private release(operation: Operation, progress: Progress): void {
    if (--progress.users === 0) this.operations.delete(operation);
  }

  private collectiveOf(operation: ObservedOperation): Progress | undefined {
    return operation.kind === "task" || !operation.parent ? undefined : this.operations.get(operation.parent);
  }

  private takeLastToEnd(operations: readonly Operation[]): Step | undefined {
    let last: Step | undefined;
    for (const operation of operations) {
      const progress = this.operations.get(operation);
      if (!progress) continue;
      if (!last || progress.latest.end > last.end) last = progress.latest;
      this.release(operation, progress);
    }
    return last;
  }

  /** Time that passes in no computation, wait or timer is the library's overhead. */
  private pay(path: Step, rank: RankRecord, time: number, label: number): Step {
    rank.busy.cover(path.end, time);
    return this.paths.extend(path, "overhead", rank.rank, time, label);
  }

  private catchUp(rank: RankRecord, time: number, label: number): void {
    const rested = this.paths.extend(rank.path, "idle", rank.rank, Math.min(rank.timerFiredAt, time), TIMER);
    rank.path = this.pay(rested, rank, time, label);
  }
}

/** Under LogGOPS a large message leaves at once, but its send lasts until the receiver has come to `match` it. */
function holdSender(send: ObservedTransfer, sent: Progress, match: Step): void {
  const { latest } = sent;
  if (send.state === "pending") {
    if (match.end > latest.end) sent.latest = match;
  } else if (latest !== sent.posted && !latest.summary && latest.end === match.end && match.kind !== "overhead") {
    latest.previous = match;
    latest.depth = match.depth + 1;
  }
}
