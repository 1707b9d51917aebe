import type { Settings } from "../../config/table.ts";
import { overheadAt } from "../../models/message-model.ts";
import type { Call, Operation } from "../../mpi/operation.ts";
import type { ObservedOperation, ObservedTask, ObservedTransfer } from "../../runtime/listener.ts";
import { REFINEMENT } from "../codes.ts";
import { aside, RecordedCollective } from "./collective.ts";
import { Idle, PollingLoop } from "./idle.ts";
import { Message, modeOf } from "./message.ts";
import type { RankFile } from "./rank-file.ts";
import { Strand, textOf } from "./strand.ts";

/** Entries that may queue up behind one that is not final yet. */
const MOST_HELD = 4096;
/** Room for the longest line of a message, which is kept for one that is written before it is final. */
const SLOT_LENGTH = 80;
/** Seconds. Less than this between two events is rounding. */
const SHORTEST_SLEEP = 1e-12;

function slotFor(message: Message): string {
  return `${(message.text().trimEnd() || "# nothing was received or sent here").padEnd(SLOT_LENGTH)}\n`;
}

/** What a replay will charge for posting this send, by the fluid models' rule. */
function postingCost(send: ObservedTransfer, settings: Settings): number {
  const mode = modeOf(send);
  if (mode.startsWith("immediate")) return overheadAt(settings["smpi/ois"], send.bytes);
  const free = mode === "standard" && send.bytes >= settings["smpi/send-is-detached-thresh"];
  return free ? 0 : overheadAt(settings["smpi/os"], send.bytes);
}

/**
 * Turns one rank's events into its lines. A rank does one thing at a time, even under Promise.all, so the order of its
 * events is a sequential program that takes the same time. Time that no action accounts for becomes `sleep`.
 */
export class RankRecorder {
  private readonly rank: number;
  private readonly file: RankFile;
  /** Undefined on real MPI, where the time between events is noise, and that of polls is the network's. */
  private readonly settings: Settings | undefined;
  private readonly program: Strand;
  /** Those that have not been waited for. */
  private readonly collectives: Map<Operation, RecordedCollective> = new Map();
  /** Where the lines of messages are that were written before they were final. */
  private readonly slots: Map<Message, number> = new Map();
  private polling: PollingLoop | undefined = undefined;
  private collectiveCount: number = 0;
  /** The time that the lines so far account for. */
  private reached: number;
  /** Computed, and yet to be written. */
  private flops: number = 0;
  private ended: boolean = false;
  /** A replay adds the final barrier itself, when that is set. */
  private finalizing: boolean = false;

  constructor(rank: number, file: RankFile, settings: Settings | undefined) {
    this.rank = rank;
    this.file = file;
    this.settings = settings;
    this.reached = settings?.["smpi/init"] ?? 0;
    this.program = new Strand(rank, true);
    this.program.line("init");
  }

  computed(flops: number, start: number, end: number): void {
    this.catchUp(start);
    this.flops += flops;
    this.reach(end);
  }

  posted(operation: ObservedOperation, time: number): void {
    if (this.finalizing) return;
    if (operation.kind !== "task" && operation.parent) {
      this.collectives.get(operation.parent)?.messages?.post(operation);
      return;
    }
    const cost = operation.kind === "send" && this.settings ? postingCost(operation, this.settings) : 0;
    this.catchUp(time - cost);
    this.writeFlops();
    if (operation.call.name === "finalize") this.finalizing = true;
    else if (operation.kind === "task") this.startCollective(operation);
    else this.program.post(operation, cost);
    this.reach(time);
  }

  completed(operation: ObservedOperation, time: number): void {
    if (operation.kind === "task") return;
    const strand = operation.parent ? this.collectives.get(operation.parent)?.messages : this.program;
    const message = strand?.complete(operation, time);
    if (message) this.fillSlot(message);
  }

  stepped(task: ObservedTask, operations: readonly Operation[]): void {
    const strand = this.collectives.get(task)?.messages;
    strand?.wait(strand.messagesOf(operations));
  }

  waited({ name }: Call, operations: readonly Operation[], start: number, end: number): void {
    this.catchUp(start);
    const messages = this.program.messagesOf(operations);
    if (!this.settings) {
      if (name === "sleep") this.idleUntil(end);
    } else if (name.startsWith("test")) this.tested(operations.length > 0, messages, start, end);
    else if (operations.length === 0) this.idleUntil(end);
    if (operations.length > 0) {
      this.writeFlops();
      this.program.wait(messages);
      for (const operation of operations) this.endCollective(operation);
    }
    this.reach(end);
  }

  idleUntil(time: number, joinsLast: boolean = true): void {
    if (time - this.reached < SHORTEST_SLEEP) return;
    this.writeFlops();
    const { entries } = this.program;
    const last = entries.at(-1);
    if (joinsLast && last instanceof Idle && last.loop === undefined) last.end = time;
    else entries.push(new Idle(this.rank, this.reached, time));
    this.reach(time);
  }

  finished(time: number): void {
    if (!this.finalizing) this.catchUp(time);
    this.ended = true;
  }

  close(): void {
    const { program } = this;
    this.writeFlops();
    if (this.ended) {
      for (const message of program.open.values()) {
        message.abandoned = !message.settled && message.transfer.kind === "receive";
        this.fillSlot(message);
      }
      const leaves = program.open.size + this.collectives.size > 0;
      program.line(leaves ? `finalize ${REFINEMENT} exit` : "finalize");
    }
    for (const entry of program.entries) this.file.append(textOf(entry));
    this.file.flush();
  }

  /** What passes between two events is the cost of reading the clock; under LogGOPS, it is the model's own. */
  private catchUp(time: number): void {
    if (this.fluid) this.idleUntil(time);
  }

  private get fluid(): boolean {
    return this.settings !== undefined && this.settings["network/model"] !== "LogGOPS";
  }

  private writeFlops(): void {
    if (this.flops > 0) this.program.line(`compute ${this.flops}`);
    this.flops = 0;
  }

  private startCollective(task: ObservedTask): void {
    const collective = new RecordedCollective(task, this.collectiveCount++, this.program.open.size === 0);
    this.collectives.set(task, collective);
    this.program.entries.push(collective);
  }

  private endCollective(task: Operation): void {
    const collective = this.collectives.get(task);
    if (collective === undefined) return;
    this.collectives.delete(task);
    if (collective === this.program.entries.at(-1) && collective.canBlock) collective.blocking = true;
    else this.program.line(aside(`join ${collective.id}`));
  }

  /** The code between a test and its `await` is computed after the test's cost, which has then been noted already. */
  private tested(succeeded: boolean, messages: Message[], start: number, end: number): void {
    const { program } = this;
    const loop = this.polling ?? new PollingLoop(program.posts);
    const overheads = messages.reduce((sum, { overhead }) => sum + overhead, 0);
    this.idleUntil(end - overheads, false);
    const cost = program.entries.at(-1);
    if (cost instanceof Idle && cost.start > start - SHORTEST_SLEEP) cost.loop ??= loop;
    this.polling = succeeded ? undefined : loop;
    loop.over = succeeded;
    const message = messages.reduce((a, b) => (b.completedAt > a.completedAt ? b : a), messages[0]);
    // Under LogGOPS a test holds up the very message that it is for, which a sleep does not.
    if (this.fluid && message && message.number < loop.postedBefore)
      loop.outcome = { message, name: `${message.key} ${program.olderAlike(message)}` };
  }

  /** Writes what is final. The last entry never is, since a wait may yet join it. */
  private reach(time: number): void {
    const { entries } = this.program;
    this.reached = Math.max(this.reached, time);
    while (entries.length > 1) {
      const [entry] = entries;
      const open = typeof entry !== "string" && !entry.settled;
      if (open && (entries.length <= MOST_HELD || entry instanceof RecordedCollective)) return;
      if (open && entry instanceof Message) {
        this.slots.set(entry, this.file.length);
        this.file.append(slotFor(entry));
      } else this.file.append(textOf(entry));
      entries.shift();
    }
  }

  private fillSlot(message: Message): void {
    const position = this.slots.get(message);
    if (position === undefined) return;
    this.slots.delete(message);
    this.file.overwrite(position, slotFor(message));
  }
}
