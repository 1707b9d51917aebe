import { createDate, createPerformance } from "./clocks.ts";
import { createConsole } from "./console.ts";
import { borrowed, type Facade, lazyObjects, type Makers } from "./lazy-object.ts";
import { createRandom } from "./random.ts";
import { type RANK_GLOBALS, REAL_IO_GLOBALS } from "./rank-names.ts";
import type { RankScope } from "./rank-scope.ts";
import { createAbortSignal } from "./timer-promises.ts";

const OWN: Record<(typeof RANK_GLOBALS)[number], Makers[string]> = {
  globalThis: (scope) => scope.global,
  global: (scope) => scope.global,
  console: createConsole,
  process: (scope) => scope.process,
  Math: ({ run, control }) =>
    Object.assign(Object.create(Math), { random: createRandom(run.options.seed, control.rank) }),
  Date: (scope) => (scope.run.options.real ? Date : createDate(scope)),
  performance: (scope) => (scope.run.options.real ? performance : createPerformance(scope)),
  setTimeout: ({ timers }) => timers.setTimeout,
  setInterval: ({ timers }) => timers.setInterval,
  setImmediate: ({ timers }) => timers.setImmediate,
  clearTimeout: ({ timers }) => timers.clear,
  clearInterval: ({ timers }) => timers.clear,
  clearImmediate: ({ timers }) => timers.clear,
  queueMicrotask: (scope) => scope.soon.bind(scope),
  AbortSignal: createAbortSignal,
};

function withRealIo(name: string): [string, Makers[string]] {
  const make = ({ control }: RankScope): unknown => {
    control.mayDoRealIo();
    return (globalThis as Facade)[name];
  };
  return [name, make];
}

/** A rank's `globalThis`. */
export const createGlobal: (scope: RankScope) => Facade = lazyObjects({
  ...borrowed(globalThis, Object.getOwnPropertyNames(globalThis)),
  ...Object.fromEntries(REAL_IO_GLOBALS.filter((name) => name in globalThis).map(withRealIo)),
  ...OWN,
});
