import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { EXIT_BAD_INPUT, isInputError } from "../../support/errors.ts";
import { Board } from "./board.ts";
import { perform } from "./perform.ts";
import type { ThreadData, ThreadMessage } from "./supervisor.ts";

const { request, cells }: ThreadData = workerData;

function post(message: ThreadMessage): void {
  (parentPort as MessagePort).postMessage(message);
}

const noticed: Set<string> = new Set();

function notify(notice: string): void {
  if (!noticed.has(notice)) post({ notice });
  noticed.add(notice);
}

async function check(): Promise<void> {
  try {
    post({ verdict: await perform(request, { board: new Board(cells), notify, loaded: (sites) => post({ sites }) }) });
  } catch (error) {
    if (!isInputError(error)) throw error;
    post({ verdict: { code: EXIT_BAD_INPUT, lines: [error.message] } });
  }
}

check();
