import type { Notify } from "../../support/errors.ts";
import { notifier, say } from "../../support/terminal.ts";
import { Board } from "../check/board.ts";
import type { Verdict } from "../check/perform.ts";
import { type CheckRequest, readRequest } from "../check/request.ts";
import { Supervisor } from "../check/supervisor.ts";
import { underDebugger } from "../debugger.ts";

const COMMAND = "smpi check";

async function unsupervised(request: CheckRequest, notify: Notify): Promise<Verdict> {
  const { perform } = await import("../check/perform.ts");
  if (request.timeout !== undefined) notify("--timeout is ignored under a debugger");
  return perform(request, { board: new Board(), notify, loaded: (): void => {} });
}

export async function run(args: string[]): Promise<number> {
  const request = readRequest(args);
  const notify = notifier(COMMAND);
  const { code, lines } = await (underDebugger()
    ? unsupervised(request, notify)
    : new Supervisor(request, notify).run());
  say(`${COMMAND}: ${lines.join("\n")}`);
  // Exiting outright ends whatever the program has left open or running.
  return process.exit(code);
}
