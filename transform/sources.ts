import path from "node:path";
import type { Loader, OnLoadResult } from "esbuild";
import type { ts as Ts } from "ts-morph";
import { InputError } from "../src/support/errors.ts";
import { decodeText, readBytes } from "../src/support/read-text.ts";
import { shortPath } from "../src/support/short-path.ts";
import { Edits } from "./edits.ts";
import { digest, type Fingerprints } from "./fingerprint.ts";
import type { TransformOptions } from "./program.ts";
import { parse } from "./syntax.ts";

const MAX_SOURCE_BYTES = 64e6;

const LOADERS: Readonly<Record<string, Loader>> = {
  "": "ts",
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
  ".json": "json",
};

export const EXTENSIONS: readonly string[] = Object.keys(LOADERS).filter(Boolean);

/** The bundler would follow it, and then take the code for part of files that may not exist. */
const SOURCE_MAP_COMMENT: RegExp = /^\/\/[#@] sourceMappingURL=\S*\s*$/gm;

/** One of the user's own modules, as it was written. */
export interface Source {
  readonly file: string;
  readonly syntax: Ts.SourceFile;
  readonly edits: Edits;
}

/** What a pass over the user's own modules works on, before they are bundled. Packages are not among them. */
export interface SourceContext {
  readonly entry: string;
  readonly options: TransformOptions;
  readonly sources: readonly Source[];
  /** Made on first use, which is slow. It knows the nodes of `sources`. */
  checker(): Ts.TypeChecker;
  readonly notices: string[];
}

export type SourcePass = (context: SourceContext) => void;

export function isInPackage(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`);
}

/** Reads each module once, so that the fingerprints are those of the very bytes that were transformed. */
export class SourceFiles {
  readonly fingerprints: Fingerprints = {};
  private readonly texts: Map<string, string> = new Map();

  load(file: string): OnLoadResult {
    const loader = LOADERS[path.extname(file)];
    if (!loader) {
      const fix = `A program and its imports end in one of ${EXTENSIONS.join(" ")}.`;
      throw new InputError("this is not a TypeScript or JavaScript file", { file: shortPath(file), fix });
    }
    return { contents: this.texts.get(file) ?? this.read(file), loader };
  }

  /** The user's own modules among those loaded. A program that itself lies in a package counts as the user's. */
  parseOwn(entry: string): Source[] {
    const isOwn = (file: string): boolean => !isInPackage(path.relative(path.dirname(entry), file).replace(/^/, "/"));
    return [...this.texts.keys()]
      .filter((file) => isOwn(file) && !file.endsWith(".json"))
      .sort()
      .map((file) => {
        const text = this.texts.get(file) as string;
        return { file, syntax: parse(path.extname(file) ? file : `${file}.ts`, text), edits: new Edits(text) };
      });
  }

  /** Later loads give the edited text. */
  commit({ file, edits }: Source): void {
    const edited = edits.apply();
    const map = edited.generateMap({ source: path.basename(file), hires: "boundary" });
    this.texts.set(file, `${edited}\n//# sourceMappingURL=${map.toUrl()}`);
  }

  private read(file: string): string {
    const bytes = readBytes(shortPath(file), { what: "program", maxBytes: MAX_SOURCE_BYTES });
    const text = decodeText(bytes).text.replace(SOURCE_MAP_COMMENT, "");
    this.fingerprints[file] = digest(bytes);
    this.texts.set(file, text);
    return text;
  }
}
