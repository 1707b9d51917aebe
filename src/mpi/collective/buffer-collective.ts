import type { BlockSpan, CollectiveName } from "../../../collectives/algorithm.ts";
import type { CommBase } from "../comm/base.ts";
import { type Data, wholeOf } from "../data/buffers.ts";
import type { Operator } from "../data/ops.ts";
import type { CollectiveOutline, Steps } from "../device.ts";
import type { Call } from "../operation.ts";
import { Span } from "../span.ts";
import { Collective, type Terms } from "./channel.ts";

/** A collective on buffers, which runs the algorithm selected for it. Its arguments have been checked. */
export class BufferCollective extends Collective implements Terms {
  readonly operation: CollectiveName;
  /** Null where this rank only receives. In a reduce-scatter, the blocks give the counts. */
  readonly source: Data | null;
  /** Null where this rank only sends. */
  readonly target: Data | null;
  readonly root: number | undefined;
  readonly op: Operator | undefined;

  constructor(
    comm: CommBase,
    call: Call,
    operation: CollectiveName,
    source: Data | null,
    target: Data | null,
    root?: number,
    op?: Operator,
  ) {
    super(comm, call);
    this.operation = operation;
    this.source = source;
    this.target = target;
    this.root = root;
    this.op = op;
  }

  get terms(): Terms {
    return this;
  }

  get blocking(): boolean {
    return this.call.name[0] !== "i";
  }

  /** One block, or the whole vector of a bcast or reduction: what is the same on every rank. Null in the v forms. */
  get unit(): Span | null {
    const { source, target } = this;
    switch (this.operation) {
      case "scatter":
        return target as Span;
      case "alltoall":
        return (source as Span).slice(0, (source as Span).length / this.size);
      case "reduce_scatter":
        return wholeOf(source as Data);
      case "scatterv":
      case "gatherv":
      case "allgatherv":
      case "alltoallv":
        return null;
      default:
        return (source ?? target) as Span | null;
    }
  }

  outline(): CollectiveOutline {
    const { operation, source, target, root, size, unit } = this;
    const bytes = (data: Data | null): number | number[] | undefined => {
      if (data === null || data instanceof Span) return (unit ?? data)?.byteLength;
      return Array.from(data.counts, (count) => count * data.data.elementBytes);
    };
    const scattered = operation === "reduce_scatter";
    return {
      operation,
      context: this.comm.team.context,
      size,
      root,
      sendBytes: scattered ? unit?.byteLength : bytes(source),
      receiveBytes: bytes(scattered ? source : target),
      elementBytes: this.op && unit?.elementBytes,
    };
  }

  protected run(): Steps {
    const { operation, source, target, root, op } = this;
    // The table of algorithms is typed by operation; here one call serves all that take their arguments in this order.
    const algorithm = this.pick() as (...parameters: unknown[]) => Steps;
    if (operation === "barrier") return algorithm(this);
    if (operation === "bcast") return algorithm(this, source ?? target, root);
    if (operation === "reduce_scatter") {
      const { data, counts } = source as BlockSpan;
      return algorithm(this, data, (target as Span).slice(0, counts[this.rank]), counts, op);
    }
    return op === undefined ? algorithm(this, source, target, root) : algorithm(this, source, target, op, root);
  }

  private pick(): unknown {
    const { operation, op, size, blocking } = this;
    const unit = operation === "allgatherv" ? averageBlock(this.target as BlockSpan) : this.unit;
    return this.comm.endpoint.job.selection.pick(operation, {
      size,
      bytes: unit?.byteLength ?? 0,
      count: unit?.length ?? 0,
      commutative: op?.commutative ?? true,
      grain: op?.grain,
      blocking,
    });
  }
}

function averageBlock({ data, counts }: BlockSpan): Span {
  let total = 0;
  for (let rank = 0; rank < counts.length; rank++) total += counts[rank];
  return data.slice(0, Math.ceil(total / counts.length));
}
