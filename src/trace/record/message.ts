import type { SendMode } from "../../mpi/device.ts";
import { ANY_SOURCE, ANY_TAG } from "../../mpi/operation.ts";
import type { ObservedTransfer } from "../../runtime/listener.ts";
import { ANY_TAG_CODE, BYTE_CODE, REFINEMENT, UNDEFINED_RANK } from "../codes.ts";

/** With what decides its cost: a send's mode, and the seconds that waiting for a receive takes. */
export type TimedTransfer = ObservedTransfer & { readonly mode?: SendMode; readonly overhead?: number };

/** The action that SimGrid replays, and the one that refines it. */
type Spelling = readonly [action: string, refinement?: string];

/** A send that is waited for at once, if its mode has such a form. */
const BLOCKING_SENDS: Partial<Record<SendMode, Spelling>> = {
  standard: ["send"],
  synchronous: ["send", "Ssend"],
  buffered: ["isend", "bsend"],
};

const POSTED_SENDS: Record<SendMode, Spelling> = {
  immediate: ["isend"],
  "immediate-synchronous": ["isend", "ISsend"],
  buffered: ["isend", "ibsend"],
  standard: ["isend", "post_send"],
  synchronous: ["isend", "post_Ssend"],
};

const FOREIGN_TAGS: number = 2 ** 30;

/** The format knows only the world, so any other context and its tag are hashed to a tag that programs hardly use. */
function tagOf({ context, tag }: ObservedTransfer): number {
  if (tag === ANY_TAG) return ANY_TAG_CODE;
  if (context === 0) return tag;
  const mixed = Math.imul(context ^ (context >>> 15), 0x9e3779b1) ^ Math.floor(context / 2 ** 32);
  return FOREIGN_TAGS + (((mixed >>> 2) + tag) % FOREIGN_TAGS);
}

export function modeOf(send: TimedTransfer): SendMode {
  return send.mode ?? "immediate";
}

/** A send or a receive, whose line is not final until it has been matched. */
export class Message {
  readonly transfer: ObservedTransfer;
  /** Its place among the messages of its strand. */
  readonly number: number;
  readonly wildcard: boolean;
  /** Whether one line stands for it and its wait. */
  blocking: boolean = false;
  /** Set when the rank has finished without it being matched. */
  abandoned: boolean = false;
  completedAt: number = Number.POSITIVE_INFINITY;
  /** Seconds that waiting for it costs. */
  overhead: number = 0;
  /** Seconds that posting it cost, which stay when it is cancelled. */
  private readonly postingCost: number;

  constructor(transfer: ObservedTransfer, number: number, postingCost: number) {
    this.postingCost = postingCost;
    this.transfer = transfer;
    this.number = number;
    this.wildcard = transfer.peer === ANY_SOURCE || transfer.tag === ANY_TAG;
  }

  get settled(): boolean {
    return this.transfer.state !== "pending";
  }

  /** Whether it is left out of the trace, having moved nothing. */
  get void(): boolean {
    return this.abandoned || this.transfer.state === "cancelled";
  }

  get canBlock(): boolean {
    return this.transfer.kind === "receive" || modeOf(this.transfer) in BLOCKING_SENDS;
  }

  /** How a wait or a test names it: source, destination and tag. */
  get key(): string {
    const { kind, rank } = this.transfer;
    return `${kind === "send" ? `${rank} ${this.peer}` : `${this.peer} ${rank}`} ${tagOf(this.transfer)}`;
  }

  text(): string {
    const { transfer, postingCost } = this;
    if (this.void) return postingCost > 0 ? `${transfer.rank} sleep ${postingCost}\n` : "";
    const [action, refinement] = this.spelling();
    const line = `${transfer.rank} ${action} ${this.peer} ${tagOf(transfer)} ${transfer.bytes} ${BYTE_CODE}`;
    return refinement ? `${line} ${REFINEMENT} ${refinement}\n` : `${line}\n`;
  }

  private get peer(): number {
    return this.transfer.peer === ANY_SOURCE ? UNDEFINED_RANK : this.transfer.peer;
  }

  private spelling(): Spelling {
    if (this.transfer.kind === "receive") return [this.blocking ? "recv" : "irecv"];
    return (this.blocking ? BLOCKING_SENDS : POSTED_SENDS)[modeOf(this.transfer)] as Spelling;
  }
}
