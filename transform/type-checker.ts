import type { ts as Ts } from "ts-morph";
import { BLOCKING_FUNCTIONS, METHODS } from "./api-names.ts";
import type { Import } from "./bundle.ts";
import { ts, tsMorph } from "./compiler.ts";
import type { Source } from "./sources.ts";
import { parse } from "./syntax.ts";

/** The file in which the checker finds the declarations of "smpi". */
export const API_DECLARATIONS = "/smpi/api.d.ts";

const LIBRARY_FOLDER = "/node_modules/typescript/lib";

/** Just enough to follow communicators and requests through a program. The real declarations are far slower to read. */
function apiDeclarations(): string {
  const members = (methods: ReadonlyMap<string, string>): string =>
    [...methods].map(([name, result]) => `${name}(...args: any[]): ${result};`).join("\n");
  return `
    export interface Comm { readonly rank: number; readonly size: number; ${members(METHODS.Comm)} }
    export interface Request { ${members(METHODS.Request)} }
    export type CartComm = Comm;
    export type PersistentRequest = Request;
    export const world: Comm, commSelf: Comm;
    ${[...BLOCKING_FUNCTIONS].map((name) => `export function ${name}(...args: any[]): Promise<unknown>;`).join("\n")}`;
}

function compilerOptions(): Ts.CompilerOptions {
  return {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ["lib.es2022.d.ts"],
    types: [],
    allowJs: true,
    strict: true,
    noEmit: true,
  };
}

/** A checker over the user's own modules, whose imports resolve as they did for the bundler. */
export function createChecker(sources: readonly Source[], imports: readonly Import[]): Ts.TypeChecker {
  const options = compilerOptions();
  const files = new Map(sources.map(({ syntax }) => [syntax.fileName, syntax]));
  files.set(API_DECLARATIONS, parse(API_DECLARATIONS, apiDeclarations()));
  // ts-morph carries the standard library's declarations in memory.
  const library = new tsMorph.Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  const readFile = (file: string): string | undefined =>
    file.startsWith(LIBRARY_FOLDER) ? library.readFile(file) : ts.sys.readFile(file);
  const resolve = (specifier: string, importer: string): string | undefined => {
    if (specifier === "smpi") return API_DECLARATIONS;
    const bundled = imports.find((edge) => edge.importer === importer && edge.specifier === specifier)?.file;
    if (bundled) return files.has(bundled) ? bundled : undefined;
    // The bundler never sees a module that holds only types.
    const isRelative = specifier.startsWith(".");
    return isRelative
      ? ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName
      : undefined;
  };
  const host: Ts.CompilerHost = {
    getSourceFile: (file: string): Ts.SourceFile | undefined => files.get(file) ?? parse(file, readFile(file) ?? ""),
    resolveModuleNames: (names: string[], importer: string): (Ts.ResolvedModule | undefined)[] =>
      names.map((name) => resolve(name, importer)).map((file) => (file ? { resolvedFileName: file } : undefined)),
    readFile,
    fileExists: (file: string): boolean => files.has(file),
    getDefaultLibFileName: (): string => `${LIBRARY_FOLDER}/lib.es2022.d.ts`,
    getCurrentDirectory: (): string => "/",
    getCanonicalFileName: (file: string): string => file,
    useCaseSensitiveFileNames: (): boolean => true,
    getNewLine: (): string => "\n",
    writeFile: (): void => {},
  };
  return ts.createProgram([...files.keys()], options, host).getTypeChecker();
}
