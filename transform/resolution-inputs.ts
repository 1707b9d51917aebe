import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Bundle, Import } from "./bundle.ts";
import { ts } from "./compiler.ts";
import { type Fingerprints, fingerprint } from "./fingerprint.ts";
import { isInPackage } from "./sources.ts";

const IMPLIED_EXTENSIONS: readonly string[] = [".tsx", ".ts", ".jsx", ".js", ".json"];

function ancestors(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...ancestors(folder)];
}

function resolveExtended(name: string, config: string): string[] {
  if (/^[./]/.test(name)) return [name, `${name}.json`].map((file) => path.resolve(path.dirname(config), file));
  return [name, `${name}/tsconfig.json`].flatMap((specifier) => {
    try {
      return createRequire(config).resolve(specifier);
    } catch {
      return [];
    }
  });
}

function addConfig(config: string, paths: Set<string>): void {
  if (paths.has(config)) return;
  paths.add(config);
  if (!existsSync(config)) return;
  const extended: unknown = ts.readConfigFile(config, ts.sys.readFile).config?.extends;
  for (const name of [extended].flat()) {
    if (typeof name === "string") for (const file of resolveExtended(name, config)) addConfig(file, paths);
  }
}

/** The files that would be imported instead if they appeared. */
function rivals({ importer, specifier, file }: Import): string[] {
  if (!/^[./]/.test(specifier) && isInPackage(file)) {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    return ancestors(importer).map((folder) => path.join(folder, "node_modules", name, "package.json"));
  }
  const written = path.resolve(path.dirname(importer), specifier);
  if (written === file || isInPackage(importer)) return [];
  const stem = file.slice(0, file.length - path.extname(file).length);
  return [written, ...[stem, written].flatMap((base) => IMPLIED_EXTENSIONS.map((extension) => base + extension))];
}

/** What decided which files are in the bundle and how they were read, beyond those files themselves. */
export function resolutionInputs(files: readonly string[], { imports }: Bundle): Fingerprints {
  const paths = new Set(imports.flatMap(rivals));
  for (const folder of new Set(files.flatMap(ancestors))) {
    paths.add(path.join(folder, "package.json"));
    if (isInPackage(`${folder}/`)) continue;
    for (const name of ["tsconfig.json", "jsconfig.json"]) addConfig(path.join(folder, name), paths);
  }
  return Object.fromEntries([...paths].map((input) => [input, fingerprint(input)]));
}
