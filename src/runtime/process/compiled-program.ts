import { Script } from "node:vm";
import { loadProgramNow } from "../../../transform/load-program.ts";
import type { Importer, Program } from "../../../transform/program.ts";
import * as rankIndependent from "../../mpi/names.ts";
import { isInputError } from "../../support/errors.ts";
import { requireShared } from "../../support/node-require.ts";
import { namespaceOf } from "./builtins.ts";
import { SHARED_PREFIX } from "./rank-names.ts";
import type { RankScope } from "./rank-scope.ts";
import { registerScript } from "./stack-traces.ts";

export type Factory = (scope: RankScope) => unknown;

const compiledPrograms: WeakMap<Program, CompiledProgram> = new WeakMap();

/** A program's code and shared modules, ready to run. It holds nothing of any one run, so all runs reuse it. */
export class CompiledProgram {
  readonly program: Program;
  private readonly scriptName: string;
  private readonly namespaces: Map<string, unknown> = new Map();
  /** What the program has imported by computed names, or the reason why it could not. */
  private readonly parts: Map<string, CompiledProgram | Error> = new Map();
  private commonFactory: Factory | undefined;

  private constructor(program: Program) {
    this.program = program;
    this.scriptName = registerScript(program);
  }

  static async of(program: Program): Promise<CompiledProgram> {
    const compiled = compiledPrograms.get(program) ?? new CompiledProgram(program);
    compiledPrograms.set(program, compiled);
    for (const name of program.externals) if (name.startsWith(SHARED_PREFIX)) await compiled.loadShared(name);
    return compiled;
  }

  /** The one copy that ranks share when their speed does not matter. */
  get factory(): Factory {
    this.commonFactory ??= this.compile("all");
    return this.commonFactory;
  }

  /** V8 compiles scripts of different names apart, so each copy collects its own type feedback, as a process would. */
  compile(copy: number | string): Factory {
    const script = new Script(this.program.code, { filename: `${this.scriptName}#${copy}` });
    return script.runInThisContext()(rankIndependent);
  }

  async loadShared(name: string): Promise<void> {
    const file = name.slice(SHARED_PREFIX.length);
    if (!this.namespaces.has(name) && !/\.(node|json)$/.test(file)) {
      const { importAsItIs } = await import("../../support/import-user-module.ts");
      this.namespaces.set(name, await importAsItIs(file));
    }
  }

  shared(name: string): unknown {
    return this.namespaces.get(name) ?? namespaceOf(requireShared(name.slice(SHARED_PREFIX.length)));
  }

  /** The code for a name that the module `from` has computed and imports or requires. */
  part(from: string, request: Omit<Importer, "firstSite">): CompiledProgram {
    const key = JSON.stringify([from, request]);
    const part = this.parts.get(key) ?? this.loadPart(from, request);
    this.parts.set(key, part);
    if (part instanceof CompiledProgram) return part;
    const code = request.kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND";
    throw Object.assign(new Error(part.message), part.message.includes("cannot find the module") && { code });
  }

  private loadPart(from: string, request: Omit<Importer, "firstSite">): CompiledProgram | Error {
    const { options, sites } = this.program;
    try {
      const part = loadProgramNow(from, { ...options, importer: { ...request, firstSite: sites.length + 1 } });
      for (const site of part.sites) sites.push(site);
      return new CompiledProgram(part);
    } catch (error) {
      if (isInputError(error)) return error;
      throw error;
    }
  }
}
