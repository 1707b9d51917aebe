import { DefaultDeserializer, serialize } from "node:v8";
import { MpiError } from "./errors.ts";
import { Span, type TypedArray } from "./span.ts";

/** The bytes of a serialized value. */
export class ValueSpan extends Span {
  constructor(bytes: Uint8Array) {
    super(Uint8Array, bytes, 0, bytes.length);
  }
}

export function encode(value: unknown): Span {
  try {
    return new ValueSpan(serialize(value));
  } catch (error) {
    const reason = error instanceof Error ? error.message.replace(/\.$/, "") : error;
    throw new MpiError("MPI_ERR_TYPE", `only what structuredClone can copy can be sent, and ${reason}`);
  }
}

/** Node gives typed arrays as windows on the message, which other ranks may share. These get their own memory. */
class CopyingDeserializer extends DefaultDeserializer {
  _readHostObject(): ArrayBufferView {
    const window: ArrayBufferView = Reflect.get(DefaultDeserializer.prototype, "_readHostObject").call(this);
    const memory = window.buffer.slice(window.byteOffset, window.byteOffset + window.byteLength);
    if (Buffer.isBuffer(window)) return Buffer.from(memory);
    return new (window.constructor as new (memory: ArrayBufferLike) => TypedArray)(memory);
  }
}

/** The first byte of V8's format. */
const VERSION_TAG = 0xff;

export function decode<T>(message: Span, site?: number): T {
  const bytes = message.bytes();
  try {
    if (bytes?.[0] !== VERSION_TAG) throw new Error("no header");
    const reader = new CopyingDeserializer(bytes);
    reader.readHeader();
    return reader.readValue();
  } catch {
    const reason = `the message (${message.byteLength} bytes) is a buffer, not a value`;
    throw new MpiError("MPI_ERR_TYPE", `${reason}: match send with recv, and sendValue with recvValue`, site);
  }
}

const LENGTH_BYTES = 4;

/** Several encoded values as one message, each after its length. */
export function bundle(parts: readonly Span[]): Span {
  const bytes = Buffer.allocUnsafe(parts.reduce((total, part) => total + LENGTH_BYTES + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    offset = bytes.writeUInt32LE(part.length, offset);
    bytes.set(part.bytes() as Uint8Array, offset);
    offset += part.length;
  }
  return new ValueSpan(bytes);
}

export function unbundle(message: Span): Span[] {
  const bytes = message.bytes() as Uint8Array;
  const lengths = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const parts: Span[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const length = lengths.getUint32(offset, true);
    parts.push(new Span(Uint8Array, bytes, offset + LENGTH_BYTES, length));
    offset += LENGTH_BYTES + length;
  }
  return parts;
}
