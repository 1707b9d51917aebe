import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

function findPackageRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!existsSync(path.join(folder, "bin", "smpirun.js"))) folder = path.dirname(folder);
  return folder;
}

const root: string = findPackageRoot();

/** The path of a file shipped in this package, whether this code runs from source or from `dist/`. */
export function packageFile(...parts: string[]): string {
  return path.join(root, ...parts);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
}
