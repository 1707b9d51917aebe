import { realpathSync } from "node:fs";
import nodeModule from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError, type InputErrorDetails } from "./errors.ts";
import { packageFile } from "./package-files.ts";
import { readBytes } from "./read-text.ts";
import { shortPath } from "./short-path.ts";

const MAX_MODULE_BYTES = 64e6;
const SYNTAX_ERROR: RegExp = /^(.+):(\d+):\d+: ERROR: (.*)$/m;
const MISSING_IMPORT: RegExp = /^Cannot find \w+ '(.+)' imported from (.+)$/m;
const STACK_FRAME: RegExp = /^\s+at (?:.*? \()?(?:async )?((?:file:\/\/)?\/.+):(\d+):\d+\)?$/gm;

/** Node keeps module hooks for as long as the thread lives. */
let hooksInstalled: Promise<void> | undefined;

async function installHooks(): Promise<void> {
  const { register } = await import("tsx/esm/api");
  register();
  nodeModule.register(pathToFileURL(packageFile("dist", "user-module-hooks.mjs")));
}

/** The innermost frame of an error's stack that is neither in this package's build nor in a dependency. */
function userPlace(error: unknown): InputErrorDetails | undefined {
  for (const [, location, line] of String((error as Error | undefined)?.stack).matchAll(STACK_FRAME)) {
    const file = location.startsWith("file:") ? fileURLToPath(location) : location;
    const isOurs = file.startsWith(packageFile("dist")) || file.includes("/node_modules/");
    if (!isOurs) return { file: shortPath(file), line: Number(line) };
  }
  return undefined;
}

/** Restates what a user's module threw as bad input, at the line that threw it. */
export function userModuleError(error: unknown, file: string): InputError {
  const message = error instanceof Error ? error.message : String(error);
  const syntax = SYNTAX_ERROR.exec(message);
  if (syntax) return new InputError(syntax[3], { file: shortPath(syntax[1]), line: Number(syntax[2]) });
  const [, missing, importer] = MISSING_IMPORT.exec(message) ?? [];
  if (missing) {
    const name = path.isAbsolute(missing) ? shortPath(missing) : missing;
    return new InputError(`cannot find the module "${name}"`, { file: shortPath(importer), fix: "Check the import." });
  }
  const kind = error instanceof Error && !["Error", "InputError"].includes(error.name) ? `${error.name}: ` : "";
  return new InputError(kind + message, userPlace(error) ?? { file });
}

/** Loads a user's TypeScript or JavaScript file once, as it is, with "smpi" meaning this very installation. */
export async function importUserModule(file: string): Promise<Record<string, unknown>> {
  readBytes(file, { what: "module", maxBytes: MAX_MODULE_BYTES });
  if (!nodeModule.register) {
    throw new InputError("loading this module needs Node 20.6 or later", { file, fix: "Upgrade Node." });
  }
  hooksInstalled ??= installHooks();
  await hooksInstalled;
  return importAsItIs(file);
}

/** Node's own `import`, with faults as bad input. */
export async function importAsItIs(file: string): Promise<Record<string, unknown>> {
  try {
    return await import(pathToFileURL(realpathSync(file)).href);
  } catch (error) {
    throw userModuleError(error, file);
  }
}
