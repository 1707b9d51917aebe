import { EventEmitter } from "node:events";
import { createHrtime } from "./clocks.ts";
import { borrowed, type Facade, lazyObjects } from "./lazy-object.ts";
import type { RankScope } from "./rank-scope.ts";
import { createOutputStream, createStdin } from "./standard-streams.ts";
import { checkCallback } from "./timers.ts";

export type RankProcess = EventEmitter & { argv: string[]; exitCode?: unknown };

/** What a shell sees of a process that SIGABRT has ended. */
const ABORT_CODE = 134;

const BORROWED: string[] = Object.keys(process).filter((name) => !name.startsWith("_"));

const create: (scope: RankScope) => Facade = lazyObjects(
  {
    ...borrowed(process, BORROWED),
    argv: ({ run }) => [process.execPath, run.program.file, ...run.options.args],
    execArgv: () => [],
    env: (scope) => scope.untimed(createEnvironment),
    stdin: createStdin,
    stdout: (scope) => createOutputStream(scope, "stdout"),
    stderr: (scope) => createOutputStream(scope, "stderr"),
    hrtime: (scope) => (scope.run.options.real ? process.hrtime : createHrtime(scope)),
    uptime: ({ control }) => control.readClock.bind(control),
    exitCode: () => undefined,
    exit: (scope) => exit.bind(null, scope),
    abort: (scope) => scope.abort.bind(scope, ABORT_CODE),
    chdir: () => refuseChdir,
    nextTick: (scope) => nextTick.bind(null, scope),
    getBuiltinModule: ({ modules }) => modules.builtin.bind(modules),
  },
  // Packages tell Node from a browser by this tag.
  Object.create(EventEmitter.prototype, { [Symbol.toStringTag]: { value: "process" } }),
);

function refuseChdir(): never {
  throw new Error("process.chdir is not available: all ranks share one working folder");
}

function nextTick(scope: RankScope, callback: (...args: unknown[]) => void, ...args: unknown[]): void {
  checkCallback(callback);
  scope.soon(() => callback(...args));
}

/** As the real one, it turns every value into a string. */
function createEnvironment(): NodeJS.ProcessEnv {
  return new Proxy(
    { ...process.env },
    { set: (target, name, value): boolean => Reflect.set(target, name, `${value}`) },
  );
}

/** A rank's `process`. */
export function createProcess(scope: RankScope): RankProcess {
  scope.run.withProcess.set(scope.control, scope);
  return create(scope) as unknown as RankProcess;
}

function toExitCode(code: unknown): number {
  const value = Number(code ?? 0);
  if (Number.isInteger(value)) return value;
  throw new TypeError(`an exit code must be an integer, not ${String(code)}`);
}

/** Runs the handlers of "exit", once, and gives the code that they leave. */
export function emitExit({ state, process: own }: RankScope): number {
  if (!state.isExiting) {
    state.isExiting = true;
    own.emit("exit", toExitCode(own.exitCode));
  }
  return toExitCode(own.exitCode);
}

function exit(scope: RankScope, code?: unknown): never {
  const own = scope.running(scope.process);
  if (code !== undefined) own.exitCode = toExitCode(code);
  const finalCode = emitExit(scope);
  scope.running(scope.control).exit(finalCode);
  return scope.stop();
}
