import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cacheFolder } from "../src/support/cache-folder.ts";
import { areUnchanged, digest, type Fingerprints } from "./fingerprint.ts";
import type { Program, TransformOptions } from "./program.ts";

export interface Transformed {
  readonly program: Program;
  readonly inputs: Fingerprints;
}

/** One file for each program and set of options, so that editing a program does not make the cache grow. */
export function cacheFile(file: string, options: TransformOptions, build: string): string {
  const key = digest(JSON.stringify([file, options, build, process.version]));
  return path.join(cacheFolder(), "programs", key);
}

/** Undefined when the entry is missing, damaged or out of date. Its first line is the digest of the rest. */
export function readCached(entry: string): Program | undefined {
  try {
    const [checksum, json] = readFileSync(entry, "utf8").split("\n");
    if (checksum !== digest(json)) return undefined;
    const { program, inputs }: Transformed = JSON.parse(json);
    return areUnchanged(inputs) ? program : undefined;
  } catch {
    return undefined;
  }
}

/** Safe beside other runs. A cache that cannot be written only makes the next run slower. */
export function writeCached(entry: string, transformed: Transformed): void {
  const json = JSON.stringify(transformed);
  const draft = `${entry}.${process.pid}.${process.hrtime.bigint()}.tmp`;
  try {
    mkdirSync(path.dirname(entry), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, `${digest(json)}\n${json}`);
      renameSync(draft, entry);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {}
}
