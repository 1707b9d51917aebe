import { createRequire } from "node:module";

/** Node's own `require`: loads on demand without waiting, once for the thread and so for all its ranks. */
export const requireShared: <T>(name: string) => T = createRequire(import.meta.url);
