import type * as Fs from "node:fs";
import { read, readSync } from "node:fs";
import { devNull } from "node:os";
import type * as Streams from "node:stream";
import { requireShared } from "../../support/node-require.ts";
import type { StreamName } from "./output.ts";
import type { RankScope } from "./rank-scope.ts";

const STDIN = 0;
const CHUNK_BYTES = 1 << 16;
const RETRY_MILLISECONDS = 5;

const OUTPUTS: ReadonlyMap<unknown, StreamName> = new Map<unknown, StreamName>([
  [1, "stdout"],
  [2, "stderr"],
  ["/dev/stdout", "stdout"],
  ["/dev/stderr", "stderr"],
]);

function isStdin(file: unknown): boolean {
  return file === STDIN || file === "/dev/stdin";
}

/** Waits for input, which takes no simulated time. Null at its end, which ranks other than 0 see at once. */
function readChunk(scope: RankScope): Buffer | null {
  if (scope.control.rank !== 0) return null;
  return scope.untimed(() => {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (;;) {
      try {
        const count = readSync(STDIN, chunk);
        return count > 0 ? chunk.subarray(0, count) : null;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return null;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
      }
    }
  });
}

export function createStdin(scope: RankScope): Streams.Readable {
  scope.control.mayDoRealIo();
  const { Readable } = requireShared<typeof Streams>("node:stream");
  const feed = (): void => {
    if (stdin.destroyed || scope.isStopped) return;
    // A read cannot be taken back, and would keep a program that has had enough waiting for more input.
    if (stdin.isPaused() && stdin.listenerCount("readable") === 0) stdin.once("resume", feed);
    else if (scope.control.rank !== 0) stdin.push(null);
    else read(STDIN, { buffer: Buffer.allocUnsafe(CHUNK_BYTES) }, deliver);
  };
  const deliver = (error: NodeJS.ErrnoException | null, count: number, chunk: Buffer): void => {
    if (error?.code === "EAGAIN") setTimeout(feed, RETRY_MILLISECONDS);
    else stdin.push(error || count === 0 ? null : chunk.subarray(0, count));
  };
  const stdin = new Readable({ highWaterMark: 0, read: (): void => void setImmediate(feed) });
  return Object.assign(stdin, { fd: STDIN });
}

function bytesOf(content: string | ArrayBufferView, encoding?: unknown): string | Uint8Array {
  if (typeof content !== "string")
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength).slice();
  return typeof encoding === "string" ? Buffer.from(content, encoding as BufferEncoding) : content;
}

export function createOutputStream(scope: RankScope, name: StreamName): Streams.Writable {
  const { Writable } = requireShared<typeof Streams>("node:stream");
  const write = (content: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
      throw new TypeError(`process.${name}.write takes a string or a Uint8Array, not ${typeof content}`);
    }
    scope.untimed(() => scope.write(name, bytesOf(content, rest[0])));
    const done = rest.at(-1);
    if (typeof done === "function") scope.soon(() => done());
    return true;
  };
  // As with Node's own, a pipe that ends leaves the stream open.
  const stream = new Writable({ autoDestroy: false, write: (chunk, _, done): void => done(void write(chunk)) });
  return Object.assign(stream, { write, fd: name === "stdout" ? 1 : 2 });
}

/** For ranks other than 0, these functions of a module in forms that open an empty file in place of stdin. */
export function withoutStdin({ control }: RankScope, module: string, names: readonly string[]): object {
  const functions = requireShared<Record<string, (...args: unknown[]) => unknown>>(module);
  const redirect = (name: string): [string, unknown] => [
    name,
    (file: unknown, ...rest: unknown[]): unknown => functions[name](isStdin(file) ? devNull : file, ...rest),
  ];
  return control.rank === 0 ? {} : Object.fromEntries(names.map(redirect));
}

/** The functions of node:fs through which programs commonly reach the standard streams. */
export function standardFileAccess(scope: RankScope): Partial<Record<keyof typeof Fs, unknown>> {
  const fs = requireShared<Record<string, (...args: unknown[]) => unknown>>("node:fs");
  const write = (name: string, file: unknown, content: string | Uint8Array, ...rest: unknown[]): unknown => {
    const stream = OUTPUTS.get(file);
    if (!stream) return scope.running(fs)[name](file, content, ...rest);
    const [offset, length] = typeof content !== "string" && typeof rest[0] === "number" ? (rest as number[]) : [];
    const part = offset === undefined ? content : (content as Uint8Array).subarray(offset).subarray(0, length);
    scope.untimed(() => scope.write(stream, bytesOf(part)));
    return Buffer.byteLength(part);
  };
  return {
    writeSync: write.bind(null, "writeSync"),
    writeFileSync: write.bind(null, "writeFileSync"),
    appendFileSync: write.bind(null, "appendFileSync"),
    readSync: (file: unknown, ...rest: unknown[]): unknown =>
      isStdin(file) && scope.control.rank !== 0 ? 0 : fs.readSync(file, ...rest),
    readFileSync: (file: unknown, options?: BufferEncoding | { encoding?: BufferEncoding }): unknown => {
      if (!isStdin(file)) return fs.readFileSync(file, options);
      const chunks: Buffer[] = [];
      for (let chunk = readChunk(scope); chunk; chunk = readChunk(scope)) chunks.push(chunk);
      const encoding = typeof options === "string" ? options : options?.encoding;
      return encoding ? Buffer.concat(chunks).toString(encoding) : Buffer.concat(chunks);
    },
  };
}
