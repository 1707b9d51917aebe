import { DefaultDeserializer, serialize } from "node:v8";
import { MpiError } from "./errors.ts";
import { Span, type TypedArray } from "./span.ts";

/** The bytes of a serialized value. */
export class ValueSpan extends Span {
  constructor(bytes: Uint8Array) {
    super(Uint8Array, bytes, 0, bytes.length);
  }
}

// A lone number is the commonest value, and V8's serializer is slow to set up. So this file reads and writes V8's form
// of a double itself: a version tag, the version, a type tag and the 8 bytes.
const [VERSION_TAG, VERSION, DOUBLE_TAG] = [0xff, 15, 0x4e];
const DOUBLE_START = 3;
const double: Float64Array = new Float64Array(1);
const doubleBytes: Uint8Array = new Uint8Array(double.buffer);

function encodeNumber(value: number): Uint8Array {
  const bytes = new Uint8Array(DOUBLE_START + doubleBytes.length);
  bytes[0] = VERSION_TAG;
  bytes[1] = VERSION;
  bytes[2] = DOUBLE_TAG;
  double[0] = value;
  bytes.set(doubleBytes, DOUBLE_START);
  return bytes;
}

function decodeNumber(bytes: Uint8Array): number {
  for (let i = 0; i < doubleBytes.length; i++) doubleBytes[i] = bytes[DOUBLE_START + i];
  return double[0];
}

export function encode(value: unknown): Span {
  if (typeof value === "number") return new ValueSpan(encodeNumber(value));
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

/** `message` has come through ANY_SIZE, so it is made of bytes. */
export function decode<T>(message: Span, site?: number): T {
  const bytes = message.elements() as Uint8Array | null;
  if (bytes?.[0] !== VERSION_TAG) throw notAValue(message, site);
  if (bytes[2] === DOUBLE_TAG && bytes.length === DOUBLE_START + doubleBytes.length) return decodeNumber(bytes) as T;
  try {
    const reader = new CopyingDeserializer(bytes);
    reader.readHeader();
    return reader.readValue();
  } catch {
    throw notAValue(message, site);
  }
}

function notAValue({ byteLength }: Span, site: number | undefined): MpiError {
  const reason = `the message (${byteLength} bytes) is a buffer, not a value`;
  return new MpiError("MPI_ERR_TYPE", `${reason}: match send with recv, and sendValue with recvValue`, site);
}

const LENGTH_BYTES = 4;

/** Several encoded values as one message, each after its length. */
export function bundle(parts: readonly Span[]): Span {
  const bytes = Buffer.allocUnsafe(parts.reduce((total, part) => total + LENGTH_BYTES + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    offset = bytes.writeUInt32LE(part.length, offset);
    bytes.set(part.elements() as Uint8Array, offset);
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
