// Loaded before a command: writes the process's peak resident memory, in bytes, to descriptor 3 as it exits.
const { existsSync, readFileSync, writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const STATUS = "/proc/self/status";

if (isMainThread) {
  process.on("exit", () => {
    // On Linux, maxRSS starts from the size of the parent process.
    const ownPeak = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
    writeSync(3, String(1024 * Number(ownPeak ?? process.resourceUsage().maxRSS)));
  });
}
