import { formatCount } from "../support/format.ts";
import { MpiError } from "./errors.ts";
import { ANY_SIZE, type Call } from "./operation.ts";
import { ValueSpan } from "./serialized.ts";
import { type ArrayType, Span } from "./span.ts";

/** One side of a match between folded ranks. */
export interface Party {
  readonly rank: number;
  readonly call: Call;
  readonly data: Span;
}

function isBytes(type: ArrayType): boolean {
  return type === Uint8Array;
}

function typesAgree(sent: Span, buffer: Span): boolean {
  if (sent.type === buffer.type || sent.length === 0 || isBytes(buffer.type)) return true;
  return isBytes(sent.type) && !(sent instanceof ValueSpan);
}

export function fitsInto(sent: Span, buffer: Span): boolean {
  return sent.byteLength <= buffer.byteLength && typesAgree(sent, buffer);
}

/** Copies a message that fits. Gives the span that then holds it: `buffer`, or a new one in place of ANY_SIZE. */
export function deliver(sent: Span, buffer: Span): Span {
  const target =
    buffer === ANY_SIZE
      ? new Span(Uint8Array, sent.array && new Uint8Array(sent.byteLength), 0, sent.byteLength)
      : buffer;
  target.copyFrom(sent);
  return target;
}

function describeData({ type, length, byteLength }: Span): string {
  return isBytes(type) ? `${formatCount(length)} B` : `${type.name}(${length}), ${formatCount(byteLength)} B`;
}

/** The receiver's error for a message that does not fit, with both calls. */
export function misfitError(send: Party, receive: Party, describeSite: (site: number) => string): MpiError {
  const describe = ({ rank, call, data }: Party, verb: string): string =>
    `  rank ${rank} ${verb} ${describeData(data)}  ${call.name}  ${describeSite(call.site)}`.trimEnd();
  const error = (code: string, cause: string, fix: string): MpiError =>
    new MpiError(
      code,
      [cause, describe(send, "sent"), describe(receive, "expects"), fix].join("\n"),
      receive.call.site,
    );
  if (typesAgree(send.data, receive.data)) {
    const fix = "Make the receive buffer as large as the message; probe gives its size.";
    return error("MPI_ERR_TRUNCATE", "message truncated: it is longer than the receive buffer", fix);
  }
  if (send.data instanceof ValueSpan) {
    return error("MPI_ERR_TYPE", "a value is received into a typed array", "Receive it with recvValue.");
  }
  const fix = "Use the same typed array on both sides, or Uint8Array for raw bytes.";
  return error("MPI_ERR_TYPE", "a message is received as another element type than it was sent", fix);
}
