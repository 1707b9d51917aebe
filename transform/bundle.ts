import { isBuiltin } from "node:module";
import path from "node:path";
import type { PluginBuild } from "esbuild";
import { type BuildFailure, build, type Message, type OnResolveArgs, type OnResolveResult, type Plugin } from "esbuild";
import { SHARED_PREFIX } from "../src/runtime/process/rank-names.ts";
import { InputError, isInputError } from "../src/support/errors.ts";
import { PUBLIC_MODULES } from "../src/support/public-modules.ts";
import { shortPath } from "../src/support/short-path.ts";
import { didYouMean } from "../src/support/suggest.ts";
import { EXPORTED_NAMES } from "./api-names.ts";
import type { ProgramMap, TransformOptions } from "./program.ts";
import type { SourceFiles } from "./sources.ts";
import { RANK } from "./syntax.ts";

/** The bundle imports MPI's names from here, however the program came by them. */
export const RANK_API = "smpi:rank";

const GENERATED = "generated";
const OFFERS = "smpi:offers";
/** Marks the resolver's own question to the bundler, which comes back to it. */
const RESOLVING: symbol = Symbol("resolving");

export interface Import {
  readonly importer: string;
  readonly specifier: string;
  readonly file: string;
}

export interface BundledModule {
  readonly file: string;
  readonly isCommonJs: boolean;
}

/** The program as one ES module. No variable in it has the name of a global that it uses, or shadows another. */
export interface Bundle {
  readonly code: string;
  readonly map: ProgramMap;
  readonly modules: readonly BundledModule[];
  readonly imports: readonly Import[];
  /** The names in `sharedModules` that something imports. */
  readonly sharedInUse: ReadonlySet<string>;
}

function startModule(entry: string, { importer }: TransformOptions): string {
  if (!importer) return `import "${OFFERS}"; import ${JSON.stringify(entry)}; ${RANK};`;
  const { kind, specifier } = importer;
  return `import "${OFFERS}"; ${RANK}.modules.answerWith({ ${kind}() { return ${kind}(${JSON.stringify(specifier)}); } });`;
}

function offersModule(offered: readonly BundledModule[]): string {
  const offer = ({ file, isCommonJs }: BundledModule): string => {
    const name = JSON.stringify(file);
    const ways = ["import", ...(isCommonJs ? ["require"] : [])].map((way) => `${way}() { return ${way}(${name}); }`);
    return `${RANK}.modules.offer(${name}, { ${ways.join(", ")} });`;
  };
  return offered.map(offer).join("\n");
}

/** Keeps out of the bundle "smpi" itself, shared packages, native addons, and modules that the rank holds already. */
function resolver({ sharedModules, importer: running }: TransformOptions, sharedInUse: Set<string>): Plugin {
  const resolve = async (bundler: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> => {
    const { path: specifier, kind, resolveDir, importer, pluginData } = args;
    const isGenerated = specifier === OFFERS || (specifier === "smpi" && kind === "import-statement");
    if (isGenerated) return { path: specifier, namespace: GENERATED };
    if (specifier === "smpi" || specifier === RANK_API || isBuiltin(specifier))
      return { path: specifier, external: true };
    if (PUBLIC_MODULES.has(specifier)) return { path: SHARED_PREFIX + PUBLIC_MODULES.get(specifier), external: true };
    const sharedName = sharedModules.find((name) => specifier === name || specifier.startsWith(`${name}/`));
    const isShared = sharedName !== undefined || specifier.endsWith(".node");
    if (pluginData === RESOLVING || !(isShared || running)) return undefined;
    if (sharedName) sharedInUse.add(sharedName);
    const { path: file, errors } = await bundler.resolve(specifier, {
      kind,
      resolveDir,
      importer,
      pluginData: RESOLVING,
    });
    if (errors.length > 0) return undefined;
    if (isShared) return { path: SHARED_PREFIX + file, external: true };
    return running?.modules.includes(file) ? { path: file, external: true } : undefined;
  };
  return {
    name: "resolver",
    setup: (bundler): void => bundler.onResolve({ filter: /^/ }, (args) => resolve(bundler, args)),
  };
}

function loader(files: SourceFiles, offered: readonly BundledModule[]): Plugin {
  const setup = (bundler: PluginBuild): void => {
    bundler.onLoad({ filter: /^/, namespace: "file" }, ({ path: file }) => files.load(file));
    bundler.onLoad({ filter: /^/, namespace: GENERATED }, ({ path: name }) => ({
      contents: name === OFFERS ? offersModule(offered) : `export { ${EXPORTED_NAMES.join(", ")} } from "${RANK_API}";`,
      resolveDir: "/",
    }));
  };
  return { name: "loader", setup };
}

function explain(text: string): { cause: string; fix?: string } {
  const unknownName = new RegExp(`^No matching export in "${GENERATED}:smpi" for import "(.*)"`).exec(text)?.[1];
  if (unknownName === "default") {
    return { cause: '"smpi" has no default export', fix: 'Write import { world } from "smpi", or import * as mpi.' };
  }
  if (unknownName)
    return { cause: `"smpi" has no export "${unknownName}"`, fix: didYouMean(unknownName, EXPORTED_NAMES) };
  const missing = /^Could not resolve "(.*)"/.exec(text)?.[1];
  if (missing === undefined)
    return { cause: text.replace(/with the "esm" output format due to/, "in a program, which runs in") };
  const fix = /^[./]/.test(missing) ? "Check the path." : "Install the package beside the program, with npm install.";
  return { cause: `cannot find the module "${missing}"`, fix };
}

function inputError({ text, location, detail }: Message, entry: string): InputError {
  if (isInputError(detail)) return detail;
  const { cause, fix } = explain(text);
  const folder = path.dirname(entry);
  if (!location || location.file === "<stdin>") return new InputError(cause, { file: shortPath(entry), fix });
  const { lineText, column, line } = location;
  const isLegible = lineText.length <= 200 && !/[^\P{Cc}\t]/u.test(lineText);
  const excerpt = isLegible ? [`  ${lineText}`, `  ${lineText.slice(0, column).replace(/[^\t]/g, " ")}^`] : [];
  const advice = [...excerpt, ...(fix ? [fix] : [])].join("\n");
  return new InputError(cause, { file: shortPath(path.resolve(folder, location.file)), line, fix: advice });
}

/** Settles imports, cycles, live bindings, CommonJS, JSON and tsconfig paths, and strips the types. */
export async function bundle(
  entry: string,
  options: TransformOptions,
  files: SourceFiles,
  offered: readonly BundledModule[] = [],
): Promise<Bundle> {
  const folder = path.dirname(entry);
  const sharedInUse = new Set<string>();
  const { outputFiles, metafile } = await build({
    stdin: { contents: startModule(entry, options), resolveDir: folder },
    absWorkingDir: folder,
    outfile: "bundle.js",
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    target: `node${process.versions.node}`,
    // Packages resolve as they do in Node, and are evaluated even if they claim to have no side effects.
    mainFields: ["main"],
    conditions: [],
    ignoreAnnotations: true,
    keepNames: true,
    charset: "utf8",
    legalComments: "none",
    sourcemap: "external",
    sourcesContent: false,
    metafile: true,
    logLevel: "silent",
    plugins: [resolver(options, sharedInUse), loader(files, offered)],
  }).catch((failure: BuildFailure) => {
    throw failure.errors?.length ? inputError(failure.errors[0], entry) : failure;
  });
  const absolute = (name: string): string =>
    name === "<stdin>" || name.startsWith(`${GENERATED}:`) ? GENERATED : path.resolve(folder, name);
  const [map, code] = [".map", ".js"].map((end) => outputFiles.find((file) => file.path.endsWith(end))?.text as string);
  const { sources, mappings }: ProgramMap = JSON.parse(map);
  const imports = Object.entries(metafile.inputs).flatMap(([importer, input]) =>
    input.imports
      .filter(({ external }) => !external)
      .map(({ path: file, original = file }) => ({
        importer: absolute(importer),
        specifier: original,
        file: absolute(file),
      }))
      .filter(({ importer, file }) => importer !== GENERATED && file !== GENERATED),
  );
  const modules = Object.entries(metafile.inputs)
    .map(([name, { format }]) => ({ file: absolute(name), isCommonJs: format === "cjs" || name.endsWith(".json") }))
    .filter(({ file }) => file !== GENERATED);
  return {
    code,
    map: { version: 3, sources: sources.map(absolute), names: [], mappings },
    modules,
    imports,
    sharedInUse,
  };
}
