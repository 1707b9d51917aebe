export const SAMPLING_MACROS: readonly string[] = ["sampleLocal", "sampleGlobal", "sampleFlops", "sampleDelay"];

/** The names of "smpi" that depend on the rank. Each is a member of RankScope. */
export const RANK_VALUES: readonly string[] = ["world", "commSelf"];
export const RANK_FUNCTIONS: readonly string[] = [
  "wtime",
  "processorName",
  "compute",
  "sleep",
  "abort",
  ...SAMPLING_MACROS,
  "sharedMalloc",
  "sharedFree",
];

/** The standard globals of which each rank has its own. */
export const RANK_GLOBALS = [
  "globalThis",
  "global",
  "console",
  "process",
  "Math",
  "Date",
  "performance",
  "setTimeout",
  "setInterval",
  "setImmediate",
  "clearTimeout",
  "clearInterval",
  "clearImmediate",
  "queueMicrotask",
  "AbortSignal",
] as const;

/** The standard globals that can start work outside the simulation. A rank's use of them must be noticed. */
export const REAL_IO_GLOBALS: readonly string[] = [
  "fetch",
  "crypto",
  "WebAssembly",
  "WebSocket",
  "Blob",
  "File",
  "Request",
  "Response",
  "MessageChannel",
  "BroadcastChannel",
  "CompressionStream",
  "DecompressionStream",
];

/** Marks the path of a file that is loaded once, by Node itself, for all ranks. */
export const SHARED_PREFIX = "shared:";
