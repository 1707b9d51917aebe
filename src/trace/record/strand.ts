import type { Operation } from "../../mpi/operation.ts";
import type { ObservedTransfer } from "../../runtime/listener.ts";
import { REFINEMENT } from "../codes.ts";
import { Message, type TimedTransfer } from "./message.ts";

/** Whole lines that may still change. */
export interface Draft {
  readonly settled: boolean;
  text(): string;
}

export type Entry = string | Draft;

export function textOf(entry: Entry): string {
  return typeof entry === "string" ? entry : entry.text();
}

/** The lines of one thread of control: a rank's program, or one of its collectives. */
export class Strand {
  /** In order; the owner takes them from the front. */
  readonly entries: Entry[] = [];
  /** The messages that have not been waited for. */
  readonly open: Map<Operation, Message> = new Map();
  posts: number = 0;
  private readonly rank: number;
  /** Whether `waitall` would wait for no other strand's messages. */
  private readonly alone: boolean;
  // The open messages again, oldest first. The key of a wildcard changes when it is matched.
  private readonly byKey: Map<string, Set<Message>> = new Map();
  private readonly wildcards: Set<Message> = new Set();

  constructor(rank: number, alone: boolean) {
    this.rank = rank;
    this.alone = alone;
  }

  line(text: string): void {
    this.entries.push(`${this.rank} ${text}\n`);
  }

  post(transfer: ObservedTransfer, cost: number = 0): void {
    const message = new Message(transfer, this.posts++, cost);
    this.entries.push(message);
    this.open.set(transfer, message);
    if (message.wildcard) this.wildcards.add(message);
    else {
      const { key } = message;
      this.byKey.set(key, (this.byKey.get(key) ?? new Set<Message>()).add(message));
    }
  }

  complete(transfer: TimedTransfer, time: number): Message | undefined {
    const message = this.open.get(transfer);
    if (message === undefined) return undefined;
    message.completedAt = time;
    message.overhead = transfer.overhead ?? 0;
    if (message.void) this.forget(message);
    return message;
  }

  messagesOf(operations: readonly Operation[]): Message[] {
    return [...new Set(operations)].flatMap((operation) => this.open.get(operation) ?? []);
  }

  wait(messages: Message[]): void {
    const [first] = messages;
    if (messages.length === 1 && first === this.entries.at(-1) && first.canBlock) {
      first.blocking = true;
      this.forget(first);
    } else if (this.alone && messages.length > 1 && messages.length === this.open.size) {
      this.line(`waitall ${messages.length}`);
      for (const message of messages) this.forget(message);
    } else {
      // In the order in which they ended, which is that in which their overheads were paid.
      for (const message of messages.sort((a, b) => a.completedAt - b.completedAt)) {
        const older = this.olderAlike(message);
        this.line(`wait ${message.key}${older > 0 ? ` ${REFINEMENT} wait ${older}` : ""}`);
        this.forget(message);
      }
    }
  }

  /** A wait is for the oldest request of its key, unless it says how many to pass over. */
  olderAlike({ key, number }: Message): number {
    let older = 0;
    for (const others of [this.byKey.get(key) ?? [], this.wildcards]) {
      for (const other of others) {
        if (other.number >= number) break;
        if (!other.wildcard || other.key === key) older++;
      }
    }
    return older;
  }

  private forget(message: Message): void {
    this.open.delete(message.transfer);
    if (this.wildcards.delete(message)) return;
    const { key } = message;
    const alike = this.byKey.get(key);
    if (alike?.delete(message) && alike.size === 0) this.byKey.delete(key);
  }
}
