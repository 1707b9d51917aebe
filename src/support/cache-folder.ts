import os from "node:os";
import path from "node:path";

/** Where results that can be made again are kept. It may not exist, and may not be writable. */
export function cacheFolder(): string {
  const { SMPI_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return SMPI_CACHE_DIR || path.join(XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "smpi");
}
