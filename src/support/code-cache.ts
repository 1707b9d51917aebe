import { readFileSync, statSync } from "node:fs";
import { createRequire, Module } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { CacheEntry } from "./cache.ts";
import { DIGEST_LENGTH, digest } from "./digest.ts";

/** A smaller file compiles sooner than its entry is read. */
const LEAST_CACHED_BYTES = 20_000;

/**
 * Like `require`, for large CommonJS files that use no `import()`. Compiling them takes much of a short run, so V8's
 * bytecode is kept in the cache, as Node can do by itself only from version 22.
 */
export function requireCompiled<T>(name: string, from: string = import.meta.url): T {
  const require = createRequire(from);
  const file = require.resolve(name);
  if (!/\.c?js$/.test(file) || require.cache[file] || statSync(file).size < LEAST_CACHED_BYTES) return require(file);
  const module = Object.assign(new Module(file), { filename: file });
  const nested = Object.assign((inner: string): unknown => requireCompiled(inner, file), createRequire(file));
  require.cache[file] = module;
  compile(file).runInThisContext().call(module.exports, module.exports, nested, module, file, path.dirname(file));
  module.loaded = true;
  return module.exports;
}

/** An entry is the source's digest, since V8 checks only its length, and then the bytecode. */
function compile(filename: string): Script {
  const source = readFileSync(filename);
  const version = Buffer.from(digest(source));
  const entry = new CacheEntry("code", filename);
  const stored = entry.read();
  const cachedData = stored?.subarray(0, DIGEST_LENGTH).equals(version) ? stored.subarray(DIGEST_LENGTH) : undefined;
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename, cachedData });
  // By the end, the functions that a run needs have been compiled too.
  const save = (): void => entry.write(Buffer.concat([version, script.createCachedData()]));
  if (!cachedData || script.cachedDataRejected) process.once("exit", save);
  return script;
}
