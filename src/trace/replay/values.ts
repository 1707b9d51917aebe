import type { Channel } from "../../../collectives/algorithm.ts";
import { type Collective, ScriptedCollective } from "../../mpi/collective/channel.ts";
import {
  collect,
  collectEverywhere,
  deal,
  fold,
  foldEverywhere,
  type Outcome,
  prefix,
  spread,
  transpose,
} from "../../mpi/collective/value-algorithms.ts";
import type { CommBase } from "../../mpi/comm/base.ts";
import type { Call } from "../../mpi/operation.ts";
import { encode } from "../../mpi/serialized.ts";
import type { Span } from "../../mpi/span.ts";
import type { Action } from "./actions.ts";

type Script = (channel: Channel, value: Span, root: number) => Outcome<unknown>;

const first = (value: unknown): unknown => value;
const forEachRank = ({ size }: Channel, value: Span): Span[] => new Array(size).fill(value);

const SCRIPTS: Readonly<Record<string, Script>> = {
  bcast: (channel, value, root) => spread(channel, channel.rank === root ? value : undefined, root),
  scatter: (channel, value, root) =>
    deal(channel, channel.rank === root ? forEachRank(channel, value) : undefined, root),
  gather: collect,
  allgather: collectEverywhere,
  alltoall: (channel, value) => transpose(channel, forEachRank(channel, value)),
  reduce: (channel, value, root) => fold(channel, value, first, root),
  allreduce: (channel, value) => foldEverywhere(channel, value, first),
  scan: (channel, value) => prefix(channel, value, first, true),
  exscan: (channel, value) => prefix(channel, value, first, false),
};

/** A value that takes about so many bytes to send. */
function valueOfSize(bytes: number): Span {
  const number = encode(0.5);
  return bytes <= number.byteLength ? number : encode("x".repeat(Math.max(0, bytes - encode("").byteLength)));
}

/** A collective on values among all ranks of an extrapolated replay, in place of its recorded messages. */
export function rebuildOnValues({ kind, values: [bytes, root] }: Action, comm: CommBase, call: Call): Collective {
  const operation = kind.name.slice(0, -"Value".length);
  const script = (channel: Channel): Outcome<unknown> => SCRIPTS[operation](channel, valueOfSize(bytes), root);
  return new ScriptedCollective(comm, call, operation, { root }, script);
}
