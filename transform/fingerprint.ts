import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

/** Each path that a result depends on, with its fingerprint at the time. */
export type Fingerprints = Record<string, string>;

const ABSENT = "";

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

/** Of a file's content, or of its absence. */
export function fingerprint(path: string): string {
  try {
    return digest(readFileSync(path));
  } catch {
    return ABSENT;
  }
}

export function areUnchanged(inputs: Fingerprints): boolean {
  return Object.entries(inputs).every(([path, recorded]) => fingerprint(path) === recorded);
}
