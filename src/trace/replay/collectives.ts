import type { BlockSpan, CollectiveName } from "../../../collectives/algorithm.ts";
import { BufferCollective } from "../../mpi/collective/buffer-collective.ts";
import type { CommBase } from "../../mpi/comm/base.ts";
import { blockOf, type Data, packedDisplacements } from "../../mpi/data/buffers.ts";
import { operatorOf, SUM } from "../../mpi/data/ops.ts";
import type { Call } from "../../mpi/operation.ts";
import { type ArrayType, Span } from "../../mpi/span.ts";
import type { Action, CollectiveAction } from "./actions.ts";
import type { Seat } from "./seat.ts";

/** A collective line, as this rank's part in the call. */
interface Part {
  readonly collective: BufferCollective;
  /** To compute after it. */
  readonly flops: number;
}

interface Arguments {
  readonly source?: Data;
  readonly target?: Data;
  readonly root?: number;
  /** Only reductions have it. */
  readonly flops?: number;
}

const TYPES_BY_BYTES: Readonly<Record<number, ArrayType>> = { 1: Uint8Array, 2: Int16Array, 4: Int32Array };

/** Elements keep their size, which selectors and reductions go by. Those above 8 bytes count as several. */
function phantomOf(count: number, elementBytes: number): Span {
  const type = TYPES_BY_BYTES[elementBytes] ?? Float64Array;
  return new Span(type, null, 0, (count * elementBytes) / type.BYTES_PER_ELEMENT);
}

/** Reads the arguments of one line. Lists of counts are repeated for each group of an extrapolated replay. */
class Line {
  private readonly action: Action;
  private readonly seat: Seat;
  private readonly comm: CommBase;

  constructor(action: Action, seat: Seat, comm: CommBase) {
    this.action = action;
    this.seat = seat;
    this.comm = comm;
  }

  read(name: CollectiveAction): Arguments {
    const { values } = this.action;
    const { groupSize } = this.seat.stage;
    switch (name) {
      case "barrier":
        return {};
      case "bcast":
        return this.rooted(values[1], { source: this.span(0, 2) }, { target: this.span(0, 2) });
      case "reduce": {
        const leaf = { source: this.span(0, 3), flops: values[1] };
        return this.rooted(values[2], { ...leaf, target: this.span(0, 3) }, leaf);
      }
      case "allreduce":
      case "scan":
      case "exscan":
        return { source: this.span(0, 2), target: this.span(0, 2), flops: values[1] };
      case "reducescatter": {
        const source = this.blocks(0, groupSize + 1);
        return { source, target: this.own(source), flops: values[groupSize] };
      }
      case "allgatherv": {
        const target = this.blocks(1, groupSize + (values.length === groupSize + 2 ? 1 : 2));
        return { source: this.own(target), target };
      }
      case "alltoallv":
        return { source: this.blocks(1, 2 * groupSize + 2), target: this.blocks(groupSize + 2, 2 * groupSize + 3) };
      case "gatherv":
      case "scatterv":
        return this.uneven(name === "gatherv");
      default:
        return this.even(name);
    }
  }

  /** Both counts give the size of a block, except that one may be 0 where MPI ignores it. */
  private even(name: CollectiveAction): Arguments {
    const { values } = this.action;
    const hasRoot = name === "gather" || name === "scatter";
    // SimGrid leaves out a second count of 0, which makes its line one short of the full form.
    const counts = values.length === (hasRoot ? 4 : 3) ? 1 : 2;
    const typeAt = counts + Number(hasRoot);
    const sent = this.span(0, typeAt);
    const received = counts === 2 ? this.span(1, typeAt + 1) : sent;
    const root = values[counts] ?? 0;
    const receives =
      name === "scatter" ? this.seat.recorded !== root : name !== "gather" || this.seat.recorded === root;
    const [trusted, other] = receives ? [received, sent] : [sent, received];
    const block = trusted.length > 0 ? trusted : other;
    const whole = block.scratch(block.length * this.comm.size);
    if (name === "gather") return this.rooted(root, { source: block, target: whole }, { source: block });
    if (name === "scatter") return this.rooted(root, { source: whole, target: block }, { target: block });
    return { source: name === "alltoall" ? whole : block, target: whole };
  }

  private uneven(gathers: boolean): Arguments {
    const { groupSize } = this.seat.stage;
    const root = this.action.values[groupSize + 1] ?? 0;
    const [sendType, receiveType] = [groupSize + 2, groupSize + 3];
    // The root's own count means nothing when the call is in place.
    const whole = this.seat.recorded === root && (gathers ? this.blocks(1, receiveType) : this.blocks(0, sendType));
    const own = whole ? this.own(whole) : gathers ? this.span(0, sendType) : this.span(groupSize, receiveType);
    const all = whole || undefined;
    if (gathers) return this.rooted(root, { source: own, target: all }, { source: own });
    return this.rooted(root, { source: all, target: own }, { target: own });
  }

  private rooted(root: number = 0, atRoot: Arguments, elsewhere: Arguments): Arguments {
    return { ...(this.comm.rank === root ? atRoot : elsewhere), root };
  }

  private span(countAt: number, typeAt: number): Span {
    return phantomOf(this.action.values[countAt], this.seat.bytesOfType(this.action, typeAt));
  }

  private blocks(countsAt: number, typeAt: number): BlockSpan {
    const { action, seat, comm } = this;
    const item = phantomOf(1, seat.bytesOfType(action, typeAt));
    const countOf = (_: unknown, rank: number): number =>
      action.values[countsAt + (rank % seat.stage.groupSize)] * item.length;
    const counts = Array.from({ length: comm.size }, countOf);
    const displacements = packedDisplacements(counts);
    return { data: item.scratch(displacements[comm.size - 1] + counts[comm.size - 1]), counts, displacements };
  }

  private own(blocks: BlockSpan): Span {
    return blockOf(blocks, this.comm.rank);
  }
}

export function partIn(action: Action, seat: Seat, comm: CommBase, call: Call): Part {
  const name = action.kind.collective as CollectiveAction;
  const { source = null, target = null, root, flops } = new Line(action, seat, comm).read(name);
  const operation: CollectiveName = name === "reducescatter" ? "reduce_scatter" : name;
  const op = flops === undefined ? undefined : operatorOf(SUM);
  return { collective: new BufferCollective(comm, call, operation, source, target, root, op), flops: flops ?? 0 };
}
