import type { BlockSpan } from "../../../collectives/algorithm.ts";
import { blockOf, type Data, describeElements, wholeOf } from "../data/buffers.ts";
import { MpiError } from "../errors.ts";
import { Span } from "../span.ts";
import { BufferCollective } from "./buffer-collective.ts";
import type { Collective, Terms } from "./channel.ts";

/** The folded ranks that have made the same collective call so far. Each newcomer is checked against them. */
export class Meeting {
  /** What a survey shares. */
  table: Float64Array | undefined = undefined;
  digest: unknown = undefined;
  private readonly first: Collective;
  /** Those whom a newcomer's blocks must fit, in the forms where each pair of ranks has its own size. */
  private partners: BufferCollective[] | undefined = undefined;
  /** A call with elements other than bytes, since bytes match anything. */
  private typed: BufferCollective | undefined = undefined;
  private arrivals: number = 0;

  private constructor(first: Collective) {
    this.first = first;
  }

  /** Throws if `newcomer` does not match the other ranks' calls. */
  static join(newcomer: Collective): void {
    const { team } = newcomer.comm;
    team.meetings ??= new Map();
    const meeting = team.meetings.get(newcomer.sequence) ?? new Meeting(newcomer);
    compareTerms(meeting.first, newcomer);
    if (newcomer instanceof BufferCollective) meeting.compareData(newcomer);
    newcomer.meeting = meeting;
    if (++meeting.arrivals === newcomer.size) team.meetings.delete(newcomer.sequence);
    else if (meeting.arrivals === 1) team.meetings.set(newcomer.sequence, meeting);
  }

  private compareData(newcomer: BufferCollective): void {
    const { operation, unit } = newcomer;
    const first = this.typed ?? (this.first as BufferCollective);
    if (operation === "allgatherv") compareCounts(first, newcomer, "target");
    else if (operation === "reduce_scatter") compareCounts(first, newcomer, "source");
    else if (unit !== null) compareSpans(first, first.unit as Span, "passes", newcomer, unit, "passes");
    else if (operation !== "barrier") this.comparePairs(newcomer);
    const data = newcomer.source ?? newcomer.target;
    if (data !== null && wholeOf(data).type !== Uint8Array && wholeOf(data).length > 0) this.typed ??= newcomer;
  }

  /** In a rooted form, the partners are all who came before the root, and from then on the root alone. */
  private comparePairs(newcomer: BufferCollective): void {
    const { root, rank, operation } = newcomer;
    this.partners ??= [];
    const rootCame = root !== undefined && this.partners[0]?.rank === root;
    if (root === undefined || rank === root || rootCame) {
      for (const partner of this.partners) {
        const sends = root === undefined || (operation === "scatterv") === (rank === root);
        if (sends) comparePair(newcomer, partner);
        if (!sends || root === undefined) comparePair(partner, newcomer);
      }
    }
    if (rank === root) this.partners = [newcomer];
    else if (!rootCame) this.partners.push(newcomer);
  }
}

function compareTerms(first: Collective, second: Collective): void {
  const a = first.terms;
  const b = second.terms;
  if (first.call.name !== second.call.name) {
    const rule = "Every rank of a communicator must call the same collectives, in the same order";
    throw mismatch(
      "MPI_ERR_OTHER",
      "collectives",
      first,
      `calls ${first.call.name}`,
      second,
      `calls ${second.call.name}`,
      rule,
    );
  }
  if (a.root !== b.root)
    throw mismatch("MPI_ERR_ROOT", "roots", first, `has root ${a.root}`, second, `has root ${b.root}`);
  if (a.op?.name !== b.op?.name || a.op?.commutative !== b.op?.commutative) {
    throw mismatch("MPI_ERR_OP", "ops", first, `uses ${describeOp(a)}`, second, `uses ${describeOp(b)}`);
  }
  if (a.detail !== b.detail) {
    throw mismatch("MPI_ERR_ARG", "arguments", first, `passes ${a.detail}`, second, `passes ${b.detail}`);
  }
}

function describeOp({ op }: Terms): string {
  return op?.commutative === false ? `${op.name} that does not commute` : `${op?.name}`;
}

function compareCounts(first: BufferCollective, second: BufferCollective, side: "source" | "target"): void {
  const [a, b] = [first[side], second[side]] as BlockSpan[];
  const alike = a.data.type === b.data.type;
  for (let rank = 0; rank < first.size; rank++) {
    if (alike && a.counts[rank] === b.counts[rank]) continue;
    const verb = `gives block ${rank}`;
    compareSpans(first, blockOf(a, rank), verb, second, blockOf(b, rank), verb);
  }
}

function comparePair(sender: BufferCollective, receiver: BufferCollective): void {
  const sent = share(sender.source as Data, receiver.rank);
  const expected = share(receiver.target as Data, sender.rank);
  if (sent.type === expected.type && sent.length === expected.length) return;
  compareSpans(sender, sent, `sends rank ${receiver.rank}`, receiver, expected, "expects");
}

function share(data: Data, peer: number): Span {
  return data instanceof Span ? data : blockOf(data, peer);
}

function compareSpans(
  first: BufferCollective,
  a: Span,
  verbA: string,
  second: Collective,
  b: Span,
  verbB: string,
): void {
  // A reduction computes on the elements, so there bytes do not stand for other types.
  const untyped = first.op === undefined && (a.type === Uint8Array || b.type === Uint8Array);
  const typesFit = a.type === b.type || untyped || a.length === 0 || b.length === 0;
  if (typesFit && a.byteLength === b.byteLength) return;
  const [code, subject] = typesFit ? ["MPI_ERR_COUNT", "sizes"] : ["MPI_ERR_TYPE", "element types"];
  const [hasA, hasB] = [describeElements(a.length, a.type), describeElements(b.length, b.type)];
  throw mismatch(code, subject, first, `${verbA} ${hasA}`, second, `${verbB} ${hasB}`);
}

function mismatch(
  code: string,
  subject: string,
  first: Collective,
  doesA: string,
  second: Collective,
  doesB: string,
  rule: string = "The ranks of a collective must agree on them",
): MpiError {
  const line = ({ rank, call, comm }: Collective, does: string): string => {
    const { job, device } = comm.endpoint;
    const alias = rank === device.rank ? "" : ` (${device.rank} in the world)`;
    return `  rank ${rank}${alias} ${does}  ${job.describeSite(call.site)}\n`;
  };
  return new MpiError(
    code,
    `collective mismatch, different ${subject}:\n${line(first, doesA)}${line(second, doesB)}${rule}.`,
  );
}
