import { format } from "node:util";
import { formatSeconds } from "../../support/format.ts";
import { borrowed, type Facade, lazyObjects, type Makers } from "./lazy-object.ts";
import type { StreamName } from "./output.ts";
import type { RankScope } from "./rank-scope.ts";

type Method = (...args: unknown[]) => void;

/** What the less common methods need. Node's Console is costly to make, so plain printing does without it. */
export interface ConsoleState {
  readonly full: Record<string, Method>;
  /** Seconds on the rank's clock, by label. */
  readonly started: Map<unknown, number>;
}

const PRINTING: Record<string, StreamName> = {
  log: "stdout",
  info: "stdout",
  debug: "stdout",
  warn: "stderr",
  error: "stderr",
};
const DELEGATED: string[] = "assert clear count countReset dir dirxml group groupCollapsed groupEnd table".split(" ");

function stateOf(scope: RankScope): ConsoleState {
  const { state } = scope;
  const sink = (stream: StreamName): NodeJS.WritableStream =>
    ({ write: (text: string): void => scope.write(stream, text) }) as unknown as NodeJS.WritableStream;
  state.console ??= {
    full: new console.Console({ stdout: sink("stdout"), stderr: sink("stderr"), ignoreErrors: false }) as never,
    started: new Map(),
  };
  return state.console;
}

function print(scope: RankScope, method: string, args: unknown[]): void {
  scope.untimed(() => {
    // Node's Console knows the indentation of groups.
    if (scope.state.console) scope.state.console.full[method](...args);
    else scope.write(PRINTING[method], `${format(...args)}\n`);
  });
}

function logElapsed(scope: RankScope, label: unknown, more: unknown[]): void {
  const start = stateOf(scope).started.get(label);
  if (start === undefined) print(scope, "warn", ["Warning: No such label '%s' for console.time", label]);
  else print(scope, "log", ["%s: %s", label, formatSeconds(scope.control.readClock() - start, 6), ...more]);
}

function methods(names: readonly string[], call: (scope: RankScope, name: string, args: unknown[]) => void): Makers {
  const bind =
    (scope: RankScope, name: string): Method =>
    (...args: unknown[]): void =>
      call(scope, name, args);
  return Object.fromEntries(names.map((name) => [name, (scope: RankScope): Method => bind(scope, name)]));
}

/** A rank's `console`. */
export const createConsole: (scope: RankScope) => Facade = lazyObjects({
  ...borrowed(console, Object.keys(console)),
  ...methods(Object.keys(PRINTING), print),
  ...methods(DELEGATED, (scope, name, args) => scope.untimed(() => stateOf(scope).full[name](...args))),
  ...methods(["trace"], (scope, _, args) => {
    const trace = Object.assign(new Error(format(...args)), { name: "Trace" });
    print(scope, "error", ["%s", scope.untimed(() => trace.stack)]);
  }),
  ...methods(["time"], (scope, _, [label = "default"]) => {
    const { started } = scope.untimed(() => stateOf(scope));
    if (!started.has(label)) started.set(label, scope.control.readClock());
  }),
  ...methods(["timeLog"], (scope, _, [label = "default", ...more]) => logElapsed(scope, label, more)),
  ...methods(["timeEnd"], (scope, _, [label = "default"]) => {
    logElapsed(scope, label, []);
    stateOf(scope).started.delete(label);
  }),
});
