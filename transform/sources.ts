import path from "node:path";
import type { Loader, OnLoadResult } from "esbuild";
import type { ts as Ts } from "ts-morph";
import { digest } from "../src/support/digest.ts";
import { InputError } from "../src/support/errors.ts";
import { decodeText, readBytes } from "../src/support/read-text.ts";
import { shortPath } from "../src/support/short-path.ts";
import { hideComputedNames } from "./computed-imports.ts";
import { Edits } from "./edits.ts";
import type { Fingerprints } from "./fingerprint.ts";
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

const EXTENSIONS: readonly string[] = Object.keys(LOADERS).filter(Boolean);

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

function editedText({ file, edits }: Source): string {
  const edited = edits.apply();
  const map = edited.generateMap({ source: encodeURIComponent(path.basename(file)), hires: "boundary" });
  return `${edited}\n//# sourceMappingURL=${map.toUrl()}`;
}

/** Reads each module once, so that the fingerprints are those of the very bytes that were transformed. */
export class SourceFiles {
  readonly fingerprints: Fingerprints = {};
  private readonly folder: string;
  private readonly texts: Map<string, string> = new Map();
  private readonly parsed: Map<string, Source> = new Map();

  constructor(entry: string) {
    this.folder = path.dirname(entry);
  }

  /** The user's own modules among those loaded, in an order that does not depend on the bundler's threads. */
  get own(): Source[] {
    return [...this.parsed.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  }

  /** The module for the bundler, with the edits that have been made to it so far. */
  load(file: string): OnLoadResult {
    const loader = LOADERS[path.extname(file).toLowerCase()];
    if (!loader) {
      const fix = `A program and its imports end in one of ${EXTENSIONS.join(" ")}.`;
      throw new InputError("this is not a TypeScript or JavaScript file", { file: shortPath(file), fix });
    }
    const text = this.texts.get(file) ?? this.read(file);
    const source = this.parsed.get(file);
    return { contents: source?.edits.count ? editedText(source) : text, loader };
  }

  private read(file: string): string {
    const bytes = readBytes(shortPath(file), { what: "program", maxBytes: MAX_SOURCE_BYTES });
    const text = decodeText(bytes).text.replace(SOURCE_MAP_COMMENT, "");
    this.fingerprints[file] = digest(bytes);
    this.texts.set(file, text);
    // Relative, since a program that itself lies in a package is the user's own.
    if (!file.endsWith(".json") && !isInPackage(path.sep + path.relative(this.folder, file))) {
      const source = { file, syntax: parse(path.extname(file) ? file : `${file}.ts`, text), edits: new Edits(text) };
      hideComputedNames(source);
      this.parsed.set(file, source);
    }
    return text;
  }
}
