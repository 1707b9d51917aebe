import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, transform } from "esbuild";
import { type GetManualChunk, type GetModuleInfo, type Plugin, rollup } from "rollup";
import { bindSingletons } from "./singletons.ts";

const ENTRIES = {
  index: "src/index.ts",
  platform: "src/platform/index.ts",
  collectives: "collectives/index.ts",
  smpi: "src/cli/smpi.ts",
  smpirun: "src/cli/smpirun.ts",
  "smpirun-thread": "src/cli/smpirun/smpirun-thread.entry.ts",
  "check-thread": "src/cli/check/check-thread.entry.ts",
  "sweep-run": "src/sweep/run/sweep-run.entry.ts",
};

/** What each of these imports, and no earlier one does, becomes one file: Node pays for every file that it loads. */
const CHUNKS = {
  supervisor: "src/cli/smpirun/supervisor.ts",
  "code-cache": "src/support/code-cache.ts",
  simulator: "src/cli/smpirun/run.ts",
  "platform-files": "src/platform/xml/read.ts",
};

const commonJsUrl: Plugin = {
  name: "commonjs-url",
  resolveImportMeta: (): string => 'require("node:url").pathToFileURL(__filename).href',
};

const stripTypes: Plugin = {
  name: "strip-types",
  async transform(source: string, file: string): Promise<string> {
    const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };
    return (await transform(source, { loader: "ts", target: "node20", sourcefile: file, tsconfigRaw })).code;
  },
};

function chunkChooser(): GetManualChunk {
  const chunks = new Map<string, string>();
  const claim = (id: string, chunk: string, infoOf: GetModuleInfo): void => {
    if (chunks.has(id)) return;
    chunks.set(id, chunk);
    for (const imported of infoOf(id)?.importedIds ?? []) claim(imported, chunk, infoOf);
  };
  return (id, { getModuleInfo }) => {
    for (const [chunk, root] of Object.entries(CHUNKS)) claim(path.resolve(root), chunk, getModuleInfo);
    return chunks.get(id);
  };
}

/**
 * The source is ES modules, and this output is CommonJS, which Node starts much sooner. Rollup links it, not esbuild,
 * because it keeps `const` and `class`, which V8 folds into optimised code.
 */
async function bundleCommands(): Promise<void> {
  const external = (id: string): boolean => !id.startsWith(".") && !path.isAbsolute(id);
  const linked = await rollup({
    input: ENTRIES,
    external,
    plugins: [bindSingletons, stripTypes, commonJsUrl],
    onwarn: refuseWarning,
  });
  await linked.write({
    dir: "dist",
    format: "cjs",
    generatedCode: "es2015",
    chunkFileNames: "[name].js",
    manualChunks: chunkChooser(),
  });
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  writeFileSync("dist/types/package.json", '{ "type": "module" }\n');
}

function refuseWarning({ code, message }: { code?: string; message: string }): void {
  if (code !== "CIRCULAR_DEPENDENCY") throw new Error(message);
}

/** These run in a process or thread of their own, and must be ES modules. */
async function bundleLoners(): Promise<void> {
  await build({
    entryPoints: {
      transformer: "transform/transformer-process.ts",
      "user-module-hooks": "src/support/user-module-hooks.ts",
    },
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    logLevel: "warning",
  });
}

/** The script and the style sheet that every report carries within it. */
async function bundleReportPage(): Promise<void> {
  await build({
    entryPoints: { "report-page": "src/report/page/main.ts", "report-style": "src/report/page/style.css" },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    logLevel: "warning",
  });
}

/** Compiles the package to flat files in `dist/`, leaving the type declarations there as they are. */
export async function bundle(): Promise<void> {
  mkdirSync("dist/types", { recursive: true });
  for (const file of readdirSync("dist")) if (file !== "types") rmSync(path.join("dist", file), { recursive: true });
  await Promise.all([bundleCommands(), bundleLoners(), bundleReportPage()]);
}
