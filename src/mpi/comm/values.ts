import type { ValueOp } from "../api/buffers.ts";
import type { Received, Request } from "../api/requests.ts";
import type { Values } from "../api/values.ts";
import { checkList, checkRoot } from "../arguments.ts";
import type { Collective, Terms } from "../collective/channel.ts";
import * as direct from "../collective/direct-value-algorithms.ts";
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
} from "../collective/value-algorithms.ts";
import { PROC_NULL } from "../constants.ts";
import { Operator } from "../data/ops.ts";
import { type Combine, combinerOf } from "../data/value-ops.ts";
import { exchangeValue, sendSpan, startSend } from "../messages.ts";
import { ANY_SOURCE, ANY_TAG } from "../operation.ts";
import { decode, encode } from "../serialized.ts";
import { EMPTY, type Span } from "../span.ts";
import { CollectiveComm } from "./collectives.ts";

const RELAYED: typeof direct = { collect, deal, fold, prefix, spread };
const FUNCTION_OP: Terms["op"] = { name: "a function" };

function decodeOne<T>(message: Span | undefined): T {
  return (message && decode(message)) as T;
}

function decodeEach<T>(messages: Span[]): T[] {
  return messages.map((message) => decode(message));
}

function encodeEach(values: readonly unknown[] | undefined, size: number): Span[] {
  checkList(values as unknown[], "the list of values", size);
  return Array.from(values as unknown[], encode);
}

/** Values are serialized as the call is made, so the program may change them at once. */
export class ValueComm extends CollectiveComm implements Values {
  sendValue(value: unknown, dest: number, tag: number = 0): Promise<void> {
    return this.blocking("sendValue", () => sendSpan(this, encode(value), dest, tag, "standard"));
  }

  isendValue(value: unknown, dest: number, tag: number = 0): Request {
    return this.immediate("isendValue", (_, call) => startSend(this, call, encode(value), dest, tag, "immediate"));
  }

  recvValue<T>(source: number = ANY_SOURCE, tag: number = ANY_TAG): Promise<Received<T>> {
    return this.blocking("recvValue", exchangeValue<T>, EMPTY, PROC_NULL, 0, source, tag);
  }

  sendrecvValue<T>(
    value: unknown,
    dest: number,
    sendTag: number = 0,
    source: number = ANY_SOURCE,
    recvTag: number = ANY_TAG,
  ): Promise<Received<T>> {
    return this.blocking("sendrecvValue", (_, call) =>
      exchangeValue<T>(this, call, encode(value), dest, sendTag, source, recvTag),
    );
  }

  bcastValue<T>(value: T | undefined, root: number = 0): Promise<T> {
    return this.blocking("bcastValue", (_, call) => {
      checkRoot(root, this.size);
      const data = this.rank === root ? encode(value) : undefined;
      return this.runScript(
        call,
        "bcast",
        { root },
        (channel) => this.algorithms.spread(channel, data, root),
        decodeOne<T>,
      );
    });
  }

  scatterValue<T>(values: readonly T[] | undefined, root: number = 0): Promise<T> {
    return this.blocking("scatterValue", (_, call) => {
      checkRoot(root, this.size);
      const parts = this.rank === root ? encodeEach(values, this.size) : undefined;
      return this.runScript(
        call,
        "scatter",
        { root },
        (channel) => this.algorithms.deal(channel, parts, root),
        decodeOne<T>,
      );
    });
  }

  gatherValue<T>(value: T, root: number = 0): Promise<T[] | undefined> {
    return this.blocking("gatherValue", (_, call) => {
      checkRoot(root, this.size);
      const data = encode(value);
      const finish = (parts: Span[] | undefined): T[] | undefined => parts && decodeEach(parts);
      return this.runScript(
        call,
        "gather",
        { root },
        (channel) => this.algorithms.collect(channel, data, root),
        finish,
      );
    });
  }

  allgatherValue<T>(value: T): Promise<T[]> {
    return this.blocking("allgatherValue", (_, call) => {
      const data = encode(value);
      return this.runScript(call, "allgather", {}, (channel) => collectEverywhere(channel, data), decodeEach<T>);
    });
  }

  alltoallValue<T>(values: readonly T[]): Promise<T[]> {
    return this.blocking("alltoallValue", (_, call) => {
      const parts = encodeEach(values, this.size);
      return this.runScript(call, "alltoall", {}, (channel) => transpose(channel, parts), decodeEach<T>);
    });
  }

  reduceValue<T>(value: T, op: ValueOp<T>, root: number = 0): Promise<T | undefined> {
    return this.reduction("reduceValue", value, op, root, (channel, data, combine) =>
      this.algorithms.fold(channel, data, combine, root),
    );
  }

  allreduceValue<T>(value: T, op: ValueOp<T>): Promise<T> {
    return this.reduction("allreduceValue", value, op, undefined, foldEverywhere);
  }

  scanValue<T>(value: T, op: ValueOp<T>): Promise<T> {
    return this.reduction("scanValue", value, op, undefined, (channel, data, combine) =>
      this.algorithms.prefix(channel, data, combine, true),
    );
  }

  exscanValue<T>(value: T, op: ValueOp<T>): Promise<T | undefined> {
    return this.reduction("exscanValue", value, op, undefined, (channel, data, combine) =>
      this.algorithms.prefix(channel, data, combine, false),
    );
  }

  private get algorithms(): typeof direct {
    return this.endpoint.job.direct ? direct : RELAYED;
  }

  private reduction<T>(
    name: string,
    value: T,
    op: ValueOp<T>,
    root: number | undefined,
    algorithm: (channel: Collective, data: Span, combine: Combine<T>) => Outcome<Span | undefined>,
  ): Promise<T> {
    return this.blocking(name, (_, call) => {
      if (root !== undefined) checkRoot(root, this.size);
      const [data, combine] = [encode(value), combinerOf(op)];
      const terms = { root, op: op instanceof Operator ? op : FUNCTION_OP };
      const operation = name.slice(0, -"Value".length);
      return this.runScript(call, operation, terms, (channel) => algorithm(channel, data, combine), decodeOne<T>);
    });
  }
}
