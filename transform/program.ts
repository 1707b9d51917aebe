import { shortPath } from "../src/support/short-path.ts";

/** All that steers the transformation. It is plain data, and part of the cache key as a whole. */
export interface TransformOptions {
  /** Packages that are loaded once for all ranks. */
  readonly sharedModules: readonly string[];
  /** The loops to sample. */
  readonly samples?: readonly (Place | "auto")[];
  /** Typed arrays of more bytes than this are folded. None if 0. */
  readonly foldAbove?: number;
  /** Set when the file is a module of a running program, and what is wanted is something that it imports. */
  readonly importer?: Importer;
}

/** An `import()` or `require()` of a name that the program has computed. */
export interface Importer {
  readonly specifier: string;
  readonly kind: "import" | "require";
  /** The program's call sites are numbered below this. */
  readonly firstSite: number;
  /** Modules that the program holds already, and that must not be evaluated a second time. */
  readonly modules: readonly string[];
}

export interface Place {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

export interface ProgramMap {
  readonly version: 3;
  /** Absolute paths; a name that is not one stands for generated code. */
  readonly sources: string[];
  readonly names: string[];
  readonly mappings: string;
}

/** A program with all that it imports, as a factory to call once a rank. It is plain data. */
export interface Program {
  /** The real, absolute path of the entry module. */
  readonly file: string;
  readonly options: TransformOptions;
  /** A script whose value is `(rankIndependentNames) => async (rankScope) => void`. */
  readonly code: string;
  /** Whether the factory gives a generator, which yields where the program awaits. */
  readonly isStraightLine: boolean;
  readonly map: ProgramMap;
  /** Site n is at index n - 1. Modules imported by a computed name append theirs as they load. */
  readonly sites: Place[];
  /** What the code imports from outside itself, before it starts: Node's modules, and files shared by all ranks. */
  readonly externals: readonly string[];
  /** One-line remarks for the user. */
  readonly notices: readonly string[];
}

/** "app.ts:4"; empty for a number below 1, which stands for an unknown place. */
export function describeSite(program: Program, site: number): string {
  const place = program.sites[site - 1];
  return place ? `${shortPath(place.file)}:${place.line}` : "";
}
