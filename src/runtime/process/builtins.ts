import { type ParseArgsConfig, parseArgs } from "node:util";
import { requireShared } from "../../support/node-require.ts";
import type { Facade, Makers } from "./lazy-object.ts";
import type { RankScope } from "./rank-scope.ts";
import { standardFileAccess, withoutStdin } from "./standard-streams.ts";

/** The builtins that never call back later, so that a rank which holds only these cannot be waiting for real I/O. */
const SYNCHRONOUS: ReadonlySet<string> = new Set(
  `assert assert/strict buffer console constants events module os path path/posix path/win32 perf_hooks process punycode
   querystring string_decoder timers timers/promises url util util/types v8`.split(/\s+/),
);

/** Node's module with some members replaced. A copy would cost each rank kilobytes, and load code that is lazy. */
function overlay(name: string, members: object): object {
  const original = requireShared<object>(name);
  return new Proxy(members, {
    get: (own, key): unknown => Reflect.get(Object.hasOwn(own, key) ? own : original, key),
    has: (own, key): boolean => key in own || key in original,
    ownKeys: (own): (string | symbol)[] => [...new Set([...Reflect.ownKeys(original), ...Reflect.ownKeys(own)])],
    getOwnPropertyDescriptor: (own, key): PropertyDescriptor | undefined => {
      const inherited = Object.getOwnPropertyDescriptor(original, key);
      return Object.getOwnPropertyDescriptor(own, key) ?? (inherited && { ...inherited, configurable: true });
    },
    set: (own, key, value): boolean => Reflect.set(own, key, value),
  });
}

function timersModule({ timers }: RankScope): object {
  const { setTimeout, setInterval, setImmediate, clear, promises } = timers;
  return {
    setTimeout,
    setInterval,
    setImmediate,
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
    promises,
  };
}

function parseOwnArgs(scope: RankScope, config: ParseArgsConfig = {}): unknown {
  return parseArgs({ ...config, args: config.args ?? scope.process.argv.slice(2) });
}

const OWN: Makers = {
  process: (scope) => scope.process,
  console: (scope) => scope.global.console,
  perf_hooks: (scope) => overlay("perf_hooks", { performance: scope.global.performance }),
  timers: timersModule,
  "timers/promises": ({ timers }) => timers.promises,
  fs: (scope) =>
    overlay("fs", {
      ...withoutStdin(scope, "fs", ["readFile", "createReadStream", "open", "openSync"]),
      ...standardFileAccess(scope),
      get promises(): unknown {
        return scope.modules.builtin("fs/promises");
      },
    }),
  "fs/promises": (scope) => overlay("fs/promises", withoutStdin(scope, "fs/promises", ["readFile", "open"])),
  os: ({ control }) => overlay("os", { hostname: control.hostName.bind(control) }),
  util: (scope) => overlay("util", { parseArgs: parseOwnArgs.bind(null, scope) }),
  // The simulation itself may run in a worker.
  worker_threads: () =>
    overlay("worker_threads", { isMainThread: true, parentPort: null, workerData: null, threadId: 0 }),
  module: ({ modules }) => overlay("module", { createRequire: modules.createRequire.bind(modules) }),
};

export function canCallBack(specifier: string): boolean {
  return !SYNCHRONOUS.has(specifier.replace(/^node:/, ""));
}

/** What `require` gives a rank for one of Node's modules. */
export function createBuiltin(scope: RankScope, specifier: string): unknown {
  return scope.untimed(() => OWN[specifier.replace(/^node:/, "")]?.(scope) ?? requireShared(specifier));
}

/** What `import *` gives for a CommonJS module. */
export function namespaceOf(exports: unknown): Facade {
  const members = Object(exports) as Facade;
  return new Proxy(Object.create(null), {
    get: (_, name): unknown => (name === "default" ? exports : members[name as string]),
    has: (_, name): boolean => name === "default" || name in members,
    ownKeys: (): string[] => [...new Set([...Object.keys(members), "default"])],
    getOwnPropertyDescriptor: (_, name): PropertyDescriptor | undefined =>
      name === "default" || name in members ? { enumerable: true, configurable: true } : undefined,
  });
}
