import type { RankScope } from "./rank-scope.ts";

export type Makers = Record<string, (scope: RankScope) => unknown>;

/** A stand-in for one of Node's objects, whose members are whatever the program makes of them. */
export type Facade = Record<string, unknown>;

function keep(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

/**
 * A kind of object of which each rank has its own, and whose members are made when they are first read.
 * Until then such an object costs a few words, which matters with a million ranks.
 */
export function lazyObjects(makers: Makers, base: object = Object.prototype): (scope: RankScope) => Facade {
  class Lazy {
    readonly #scope: RankScope;

    constructor(scope: RankScope) {
      this.#scope = scope;
    }

    /** The program may have derived an object of its own from a lazy one. */
    static scopeOf(target: object): RankScope {
      return #scope in target ? target.#scope : Lazy.scopeOf(Object.getPrototypeOf(target));
    }
  }
  Object.setPrototypeOf(Lazy.prototype, base);
  for (const [name, make] of Object.entries(makers)) {
    Object.defineProperty(Lazy.prototype, name, {
      enumerable: true,
      configurable: true,
      get(this: object): unknown {
        const value = make(Lazy.scopeOf(this));
        keep(this, name, value);
        return value;
      },
      set(this: object, value: unknown): void {
        keep(this, name, value);
      },
    });
  }
  return (scope: RankScope): Facade => new Lazy(scope) as unknown as Facade;
}

/** Makers that hand out the members of one of Node's own objects. */
export function borrowed(original: object, names: readonly string[]): Makers {
  return Object.fromEntries(names.map((name) => [name, (): unknown => (original as Facade)[name]]));
}
