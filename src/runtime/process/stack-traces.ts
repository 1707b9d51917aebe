import { SourceMap, type SourceMapping } from "node:module";
import path from "node:path";
import type { Program } from "../../../transform/program.ts";
import { packageFile } from "../../support/package-files.ts";

const SCRIPT_NAME: RegExp = /^smpi-program-(\d+)#/;
const OWN_FOLDERS: readonly string[] = ["dist", "src", "collectives", "transform"].map((name) =>
  packageFile(name, "/"),
);

/** Every program compiled in this thread, by the number in its script's name. V8 has one hook for all stack traces. */
const scripts: { readonly program: Program; map?: SourceMap }[] = [];

function scriptOf(frame: NodeJS.CallSite): (typeof scripts)[number] | undefined {
  return scripts[Number(SCRIPT_NAME.exec(frame.getFileName() ?? "")?.[1])];
}

export function isOwnCode(location: string): boolean {
  const file = location.startsWith("file://") ? decodeURIComponent(location.slice("file://".length)) : location;
  return OWN_FOLDERS.some((folder) => file.startsWith(folder));
}

/** The bundler's names for the functions that hold a module's top level, such as `lib/util.js`. */
function isModuleWrapper(name: string, file: string): boolean {
  return name.endsWith(path.basename(file));
}

/** A frame as it would read if the user's file had run as it is. Undefined for generated code and for ours. */
function describeFrame(frame: NodeJS.CallSite): string | undefined {
  const script = scriptOf(frame);
  if (!script) return isOwnCode(frame.getFileName() ?? "") ? undefined : String(frame);
  script.map ??= new SourceMap({ ...script.program.map, file: "", sourceRoot: "", sourcesContent: [] });
  const line = (frame.getLineNumber() ?? 1) - 1;
  const origin: Partial<SourceMapping> = script.map.findEntry(line, (frame.getColumnNumber() ?? 1) - 1);
  const { originalSource: file = "", originalLine = 0, originalColumn = 0 } = origin;
  if (origin.generatedLine !== line || !path.isAbsolute(file)) return undefined;
  const place = `${file}:${originalLine + 1}:${originalColumn + 1}`;
  const [, prefix = "", name] = /^(async )?(?:(.*) \()?/.exec(String(frame)) as RegExpExecArray;
  return name && !isModuleWrapper(name, file) ? `${prefix}${name} (${place})` : prefix + place;
}

function mapStackTraces(): void {
  const previous = Error.prepareStackTrace;
  Error.prepareStackTrace = (error: Error, frames: NodeJS.CallSite[]): unknown => {
    const isProgram = frames.some(scriptOf);
    if (previous && !isProgram) return previous(error, frames);
    const heading = previous?.(error, []) ?? Error.prototype.toString.call(error);
    const lines = isProgram ? frames.flatMap((frame) => describeFrame(frame) ?? []) : frames;
    return [heading, ...lines].join("\n    at ");
  };
}

/** Gives the name under which the program's frames show as the user's files and lines. `#` and more may follow it. */
export function registerScript(program: Program): string {
  if (scripts.length === 0) mapStackTraces();
  return `smpi-program-${scripts.push({ program }) - 1}`;
}
