import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { EXIT_BAD_INPUT, EXIT_INTERRUPTED } from "../../support/errors.ts";
import { formatBytes } from "../../support/format.ts";
import { packageFile } from "../../support/package-files.ts";
import { say, writeFully } from "../../support/terminal.ts";
import { MEMORY_ADVICE, memoryLimit } from "./memory.ts";
import { INTERRUPT, INTERRUPT_HOOK, NO_SIGNAL, type ThreadData, TICK } from "./signals.ts";

const THREAD_FILE = "smpirun-thread.js";
const TICK_MILLISECONDS = 200;
/** How long a rank gets to reach an MPI call after Ctrl-C. */
const GRACE_MILLISECONDS = 500;
const MEBIBYTE = 1 << 20;

/** Runs the hook inside the simulating thread, between two of its instructions, which only the inspector can do. */
async function breakIn(): Promise<void> {
  const { Session } = await import("node:inspector");
  const session = new Session();
  const expression = `globalThis[Symbol.for("${INTERRUPT_HOOK}")]()`;
  const message = JSON.stringify({ id: 1, method: "Runtime.evaluate", params: { expression } });
  session.connect();
  session.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
    const simulates = workerInfo.url.endsWith(THREAD_FILE);
    if (simulates) session.post("NodeWorker.sendMessageToWorker", { sessionId, message });
  });
  session.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
  await once(session, "NodeWorker.receivedMessageFromWorker");
}

function forwardInterrupt(signal: Int32Array): void {
  // Once only: a second Ctrl-C ends the process in the usual way.
  process.once("SIGINT", () => {
    Atomics.store(signal, 0, INTERRUPT);
    setTimeout(() => {
      if (Atomics.load(signal, 0) === INTERRUPT) breakIn().finally(() => process.exit(EXIT_INTERRUPTED));
    }, GRACE_MILLISECONDS);
  });
}

/**
 * Simulates in a thread of its own, and gives its exit code. That thread's heap can be sized to the machine, its
 * running out of memory is an event and not a crash, and this one stays free to see Ctrl-C.
 */
export function supervise(workerData: ThreadData): Promise<number> {
  const limit = memoryLimit();
  const thread = new Worker(packageFile("dist", THREAD_FILE), {
    workerData,
    resourceLimits: { maxOldGenerationSizeMb: Math.floor(limit / MEBIBYTE) },
    stdout: true,
    stderr: true,
  });
  thread.stdout.on("data", (content) => writeFully(1, content));
  thread.stderr.on("data", (content) => writeFully(2, content));
  forwardInterrupt(workerData.signal);
  return new Promise((resolve, reject) => {
    const outOfMemory = (): void => {
      say(`smpirun: the job ran out of memory, of which there is ${formatBytes(limit)}\n${MEMORY_ADVICE}`);
      resolve(EXIT_BAD_INPUT);
    };
    setInterval(() => {
      Atomics.compareExchange(workerData.signal, 0, NO_SIGNAL, TICK);
      // Typed arrays lie outside the heap and its limit.
      if (process.memoryUsage.rss() > limit) outOfMemory();
    }, TICK_MILLISECONDS);
    thread.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") outOfMemory();
      else reject(error);
    });
    thread.on("exit", (code) => setImmediate(resolve, code));
  });
}
