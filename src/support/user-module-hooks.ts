import { readFileSync } from "node:fs";
import type { ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { packageFile } from "./package-files.ts";
import { PUBLIC_MODULES } from "./public-modules.ts";

const OWN_BUILD: string = pathToFileURL(packageFile("dist/")).href;
const MODULE_SYNTAX: RegExp = /(^|;)\s*(import\s*[\w{*"']|export\s*[\w{*])/m;

function hasModuleSyntax(url: string): boolean {
  return /^file:.*\.[jt]s$/.test(url) && MODULE_SYNTAX.test(readFileSync(fileURLToPath(url), "utf8"));
}

/** Runs in front of tsx's own hook. */
export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const own = PUBLIC_MODULES.get(specifier);
  if (own) return { url: pathToFileURL(own).href, format: "commonjs", shortCircuit: true };
  const resolved = await nextResolve(specifier, context);
  // With no package.json to say otherwise tsx would make it CommonJS, whose imports bypass this hook.
  const isMisread =
    resolved.format !== "module" && !resolved.url.startsWith(OWN_BUILD) && hasModuleSyntax(resolved.url);
  return isMisread ? { ...resolved, format: "module" } : resolved;
};
