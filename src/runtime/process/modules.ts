import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Importer } from "../../../transform/program.ts";
import * as rankIndependent from "../../mpi/names.ts";
import { requireShared } from "../../support/node-require.ts";
import { decodeText } from "../../support/read-text.ts";
import { canCallBack, createBuiltin, namespaceOf } from "./builtins.ts";
import type { CompiledProgram } from "./compiled-program.ts";
import type { Facade } from "./lazy-object.ts";
import { RANK_FUNCTIONS, RANK_VALUES, SHARED_PREFIX } from "./rank-names.ts";
import type { RankScope } from "./rank-scope.ts";

/** How to get at a bundled module, which evaluates it if nothing has yet. */
interface Offer {
  import?(): Promise<unknown>;
  require?(): unknown;
}

function createSmpi(scope: RankScope): Facade {
  const members = scope as unknown as Record<string, () => unknown>;
  return {
    ...rankIndependent,
    ...Object.fromEntries(RANK_VALUES.map((name) => [name, members[name]])),
    ...Object.fromEntries(RANK_FUNCTIONS.map((name) => [name, members[name].bind(scope)])),
  };
}

function toPath(location: string | URL): string {
  return String(location).startsWith("file:") ? fileURLToPath(location) : String(location);
}

/** What a rank's code needs of a module system once the bundler has done its part. */
export class RankModules {
  private readonly scope: RankScope;
  /** Everything that is made once a rank, by its kind and name. */
  private readonly made: Map<string, unknown> = new Map();
  private readonly offers: Map<string, Offer> = new Map();
  private answer: Offer = {};

  constructor(scope: RankScope) {
    this.scope = scope;
  }

  get smpi(): Facade {
    return this.once("smpi", () => createSmpi(this.scope));
  }

  builtin(name: string): unknown {
    if (!isBuiltin(name)) return undefined;
    if (canCallBack(name)) this.scope.control.mayDoRealIo();
    return this.synchronous(name).default;
  }

  /** The namespace of one of Node's modules, for code that is known to start no asynchronous work with it. */
  synchronous(name: string): Facade {
    return this.once(`builtin ${name.replace(/^node:/, "")}`, () => namespaceOf(createBuiltin(this.scope, name)));
  }

  /** The namespace behind an import statement that the bundler left. */
  external(specifier: string): unknown {
    if (this.builtin(specifier)) return this.synchronous(specifier);
    if (!specifier.startsWith(SHARED_PREFIX)) {
      return this.made.get(`import ${specifier}`) ?? namespaceOf(this.require(specifier, specifier));
    }
    this.scope.control.mayDoRealIo();
    return this.scope.run.compiled.shared(specifier);
  }

  metaOf(file: string): object {
    return this.once(`meta ${file}`, () => {
      const url = pathToFileURL(file).href;
      const resolve = (name: string): string => {
        if (isBuiltin(name)) return name.replace(/^(node:)?/, "node:");
        return /^[./]/.test(name) ? new URL(name, url).href : pathToFileURL(createRequire(file).resolve(name)).href;
      };
      return { url, filename: file, dirname: path.dirname(file), main: file === this.scope.run.program.file, resolve };
    });
  }

  importOf(file: string): (specifier: unknown) => Promise<unknown> {
    return (specifier: unknown): Promise<unknown> =>
      this.import(String(specifier), file).catch((error) => this.scope.unwind(error));
  }

  requireOf(file: string): object {
    return this.once(`require of ${file}`, () => {
      const { resolve, extensions } = createRequire(file);
      const main = { filename: this.scope.run.program.file };
      return Object.assign((name: string): unknown => this.require(name, file), {
        resolve,
        extensions,
        main,
        cache: {},
      });
    });
  }

  createRequire(from: string | URL): object {
    return this.requireOf(toPath(from));
  }

  /** A program that imports by computed names offers all its modules, so that each is evaluated only once. */
  offer(file: string, offer: Offer): void {
    this.offers.set(file, offer);
  }

  /** Code that was transformed for one computed name says what the name stands for. */
  answerWith(offer: Offer): void {
    this.answer = offer;
  }

  private once<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }

  private async import(name: string, from: string): Promise<unknown> {
    if (name === "smpi") return this.smpi;
    if (name.startsWith(SHARED_PREFIX)) {
      this.scope.control.mayDoRealIo();
      await this.scope.run.compiled.loadShared(name);
    }
    if (isBuiltin(name) || name.startsWith(SHARED_PREFIX)) return this.external(name);
    const specifier = toPath(name);
    const file = /^[./]/.test(specifier) ? path.resolve(path.dirname(from), specifier) : undefined;
    const offered = file && this.offers.get(file)?.import;
    if (offered) return offered();
    const held = this.offers.size;
    const part = this.transform(file ?? specifier, from, "import");
    for (const needed of part.program.externals) this.made.set(`import ${needed}`, await this.import(needed, from));
    // Another import may meanwhile have brought modules that this part would duplicate.
    return this.offers.size === held ? this.evaluate(part).import?.() : this.import(name, from);
  }

  private require(name: string, from: string): unknown {
    if (name === "smpi") return this.smpi;
    if (isBuiltin(name)) return this.builtin(name);
    if (name.startsWith(SHARED_PREFIX)) {
      this.scope.control.mayDoRealIo();
      return this.scope.untimed(() => requireShared(name.slice(SHARED_PREFIX.length)));
    }
    // Packages try for optional ones at every start, and Node can tell far sooner than the transformer that one is missing.
    const isPath = /^[./]/.test(name);
    const file = isPath ? path.resolve(path.dirname(from), name) : createRequire(from).resolve(name);
    const offered = this.offers.get(file)?.require;
    if (offered) return offered();
    if (file.endsWith(".json")) return this.once(`json ${file}`, () => JSON.parse(decodeText(readFileSync(file)).text));
    return this.evaluate(this.transform(isPath ? file : name, from, "require")).require?.();
  }

  private transform(specifier: string, from: string, kind: Importer["kind"]): CompiledProgram {
    const { scope } = this;
    return scope.untimed(() => scope.run.compiled.part(from, { specifier, kind, modules: [...this.offers.keys()] }));
  }

  private evaluate(part: CompiledProgram): Offer {
    this.scope.run.factoryOf(part, this.scope.control)(this.scope);
    return this.answer;
  }
}
