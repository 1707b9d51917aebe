import { createHash } from "node:crypto";

export const DIGEST_LENGTH = 32;

/** A name for `content`, in hexadecimal digits. */
export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, DIGEST_LENGTH);
}
