import { readFileSync } from "node:fs";
import { digest } from "../src/support/digest.ts";

/** Each path that a result depends on, with its fingerprint at the time. */
export type Fingerprints = Record<string, string>;

const ABSENT = "";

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
