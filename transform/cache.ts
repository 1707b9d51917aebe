import { CacheEntry } from "../src/support/cache.ts";
import { areUnchanged, type Fingerprints } from "./fingerprint.ts";
import type { Program, TransformOptions } from "./program.ts";

export interface Transformed {
  readonly program: Program;
  readonly inputs: Fingerprints;
}

/** From the cache if none of its inputs has changed. `build` identifies the transformer. */
export function cachedProgram(
  file: string,
  options: TransformOptions,
  build: string,
  make: () => Transformed,
): Program {
  // The key leaves out the content, so that editing a program does not make the cache grow.
  const entry = new CacheEntry("programs", [file, options, build]);
  const stored = entry.read();
  const cached: Transformed | undefined = stored && JSON.parse(stored.toString());
  if (cached && areUnchanged(cached.inputs)) return cached.program;
  const transformed = make();
  entry.write(Buffer.from(JSON.stringify(transformed)));
  return transformed.program;
}
