import { ANY_TAG, type Call, type Operation, type Transfer } from "../mpi/operation.ts";
import {
  Listener,
  type ObservedOperation,
  type ObservedTask,
  type ObservedTransfer,
  type RunOutline,
} from "../runtime/listener.ts";
import { OutputFile } from "../support/output-file.ts";
import { CALC, type OpKind, RECV, SEND } from "./schedule.ts";

/** What a strand's next op must wait for: ops of its rank, each with whether its start is enough. */
type Prerequisites = Map<number, boolean>;

// A rank's statements are records of four numbers: an op's kind, amount, peer and tag, or a dependency's kind and ops.
const FIELDS = 4;
const REQUIRES = 3;
const IREQUIRES = 4;

/** One rank's block. An op goes by where its record is. */
class Block {
  readonly records: number[] = [];
  /** Of the rank's program. */
  readonly next: Prerequisites = new Map();

  add(strand: Prerequisites, kind: OpKind, amount: number, peer: number = 0, tag: number = 0): number {
    const op = this.records.length;
    this.records.push(kind, amount, peer, tag);
    for (const [awaited, onStart] of strand) this.records.push(onStart ? IREQUIRES : REQUIRES, op, awaited, 0);
    strand.clear();
    strand.set(op, kind !== CALC);
    return op;
  }

  replace(op: number, kind: OpKind, amount: number, peer: number = 0, tag: number = 0): void {
    for (const [i, value] of [kind, amount, peer, tag].entries()) this.records[op + i] = value;
  }

  *lines(tagOf: (stored: number) => number): Iterable<string> {
    const { records } = this;
    const labels = new Int32Array(records.length / FIELDS);
    const labelOf = (op: number): string => `l${labels[op / FIELDS]}`;
    for (let at = 0, ops = 0; at < records.length; at += FIELDS) {
      const [kind, first, second, tag] = records.slice(at, at + FIELDS);
      if (kind >= REQUIRES) {
        yield `${labelOf(first)} ${kind === REQUIRES ? "requires" : "irequires"} ${labelOf(second)}`;
        continue;
      }
      labels[at / FIELDS] = ++ops;
      const transfer = kind === SEND ? `send ${first}b to` : `recv ${first}b from`;
      yield `${labelOf(at)}: ${kind === CALC ? `calc ${first}` : `${transfer} ${second} tag ${tagOf(tag)}`}`;
    }
  }
}

interface Collective {
  /** What its rank had to wait for when it began. */
  readonly inherited: Prerequisites;
  readonly next: Prerequisites;
}

/** Each op starts after the one before it in its strand has started, and after what the strand has waited for since. */
class GoalTrace extends Listener {
  private readonly file: string;
  private readonly run: RunOutline;
  private readonly blocks: Block[];
  private readonly ops: WeakMap<Operation, number> = new WeakMap();
  private readonly collectives: WeakMap<Operation, Collective> = new WeakMap();
  /** GOAL has no communicators, so the world keeps its tags, and the others' are numbered after the last of those. */
  private readonly otherTags: Map<string, number> = new Map();
  private lastWorldTag: number = 0;

  constructor(file: string, run: RunOutline) {
    super();
    this.file = file;
    this.run = run;
    this.blocks = Array.from(run.placement, () => new Block());
  }

  override computed(rank: number, _flops: number, start: number, end: number): void {
    const block = this.blocks[rank];
    block.add(block.next, CALC, Math.round((end - start) * 1e9));
  }

  override posted(operation: ObservedOperation): void {
    const block = this.blocks[operation.rank];
    if (operation.kind === "task") {
      this.collectives.set(operation, { inherited: new Map(block.next), next: new Map(block.next) });
      return;
    }
    const { kind, parent, bytes, peer } = operation;
    const strand = (parent && this.collectives.get(parent)?.next) ?? block.next;
    this.ops.set(operation, block.add(strand, kind === "send" ? SEND : RECV, bytes, peer, this.storedTag(operation)));
  }

  /** Wildcards give way to what they matched, or they would take the messages of other communicators. */
  override transferred(send: ObservedTransfer, receive: ObservedTransfer): void {
    this.blocks[receive.rank].replace(
      this.ops.get(receive) as number,
      RECV,
      send.bytes,
      send.rank,
      this.storedTag(send),
    );
  }

  override completed(operation: ObservedOperation): void {
    if (operation.state === "cancelled")
      this.blocks[operation.rank].replace(this.ops.get(operation) as number, CALC, 0);
  }

  override waited(rank: number, call: Call, operations: readonly Operation[], start: number, end: number): void {
    if (call.name === "sleep") this.computed(rank, 0, start, end);
    for (const operation of operations) this.require(this.blocks[rank].next, operation);
  }

  override stepped(task: ObservedTask, operations: readonly Operation[]): void {
    const { next } = this.collectives.get(task) as Collective;
    for (const operation of operations) this.require(next, operation);
  }

  override close(): void {
    const output = new OutputFile(this.file);
    const tagOf = (stored: number): number => (stored >= ANY_TAG ? stored : this.lastWorldTag + ANY_TAG - stored);
    output.write(`// ${this.run.title.replace(/\p{Cc}/gu, " ")}\nnum_ranks ${this.blocks.length}\n`);
    for (const [rank, block] of this.blocks.entries()) {
      output.write(`\nrank ${rank} {\n`);
      for (const line of block.lines(tagOf)) output.write(`${line}\n`);
      output.write("}\n");
    }
    output.commit();
  }

  private require(strand: Prerequisites, operation: Operation): void {
    const collective = this.collectives.get(operation);
    if (collective) {
      // The collective's own ops have waited for what it inherited.
      for (const [op, onStart] of collective.inherited) if (strand.get(op) === onStart) strand.delete(op);
      for (const [op, onStart] of collective.next) strand.set(op, onStart && (strand.get(op) ?? true));
      return;
    }
    const op = this.ops.get(operation);
    // A buffered send does not wait for its receive, however large it is.
    if (op !== undefined && (operation as { mode?: string }).mode !== "buffered") strand.set(op, false);
  }

  /** The other communicators' tags are stored below ANY_TAG. */
  private storedTag({ context, tag }: Transfer): number {
    if (tag === ANY_TAG) return tag;
    if (context === 0 && tag >= 0) {
      this.lastWorldTag = Math.max(this.lastWorldTag, tag);
      return tag;
    }
    const key = `${context} ${tag}`;
    const stored = this.otherTags.get(key) ?? ANY_TAG - 1 - this.otherTags.size;
    this.otherTags.set(key, stored);
    return stored;
  }
}

/** Writes the run as a GOAL schedule, in the strict form that LogGOPSim reads. */
export function goalTrace(file: string, run: RunOutline): Listener {
  return new GoalTrace(file, run);
}
