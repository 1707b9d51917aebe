import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { ts as Ts } from "ts-morph";
import { shortPath } from "../src/support/short-path.ts";
import type { Bundle } from "./bundle.ts";
import { ts } from "./compiler.ts";
import { Edits } from "./edits.ts";
import { analyse } from "./flow/analyse.ts";
import type { Flow } from "./flow/flow.ts";
import type { Place, TransformOptions } from "./program.ts";
import { descendants, isDeclaration, isReference, parse } from "./syntax.ts";

export type BundlePass = (context: BundleContext) => void;

/** The bundler's own functions, such as __commonJS. */
const HELPER_NAME: RegExp = /^__[a-z]/;

function isHelper(statement: Ts.Statement): statement is Ts.VariableStatement {
  return (
    ts.isVariableStatement(statement) && HELPER_NAME.test(statement.declarationList.declarations[0].name.getText())
  );
}

/** What a pass over the bundled JavaScript works on, and what it adds to the factory. */
export class BundleContext {
  readonly entry: string;
  readonly options: TransformOptions;
  readonly edits: Edits;
  /** The bundler's helpers, which open the bundle. They hold no state, so all ranks share them. */
  readonly helpers: readonly Ts.VariableStatement[];
  /** The statements after the helpers, and all nodes in them. */
  readonly statements: readonly Ts.Statement[];
  readonly nodes: readonly Ts.Node[];
  /** The uses of each variable. A top-level or global name means the same thing throughout the bundle. */
  readonly references: Map<string, Ts.Identifier[]> = new Map();
  readonly declared: Set<string> = new Set();

  /** The local name of each import from "smpi", to its exported name. */
  readonly apiImports: Map<string, string> = new Map();
  /** Bindings, as in a destructuring pattern, of the names of "smpi" that are the same for all ranks. */
  readonly sharedBindings: string[] = [];
  /** Statements that each rank runs first. */
  readonly prologue: Set<string> = new Set();
  readonly externals: Set<string> = new Set();
  readonly sites: Place[] = [];
  /** Whether the top level yields, in place of awaiting. */
  isStraightLine: boolean = false;
  readonly notices: string[] = [];
  /** The user's own modules, without packages. */
  readonly files: readonly string[];

  private readonly syntax: Ts.SourceFile;
  private readonly map: TraceMap;
  private analysis: Flow | string | undefined;

  constructor(entry: string, options: TransformOptions, { code, map }: Bundle, files: readonly string[]) {
    this.files = files;
    this.entry = entry;
    this.options = options;
    this.edits = new Edits(code);
    this.syntax = parse("bundle.js", code);
    // The tracer takes sources for URLs, and would mangle a path with # or ? in it.
    this.map = new TraceMap({ ...map, sources: map.sources.map(encodeURIComponent) });
    const all = [...this.syntax.statements];
    const count = all.findIndex((statement) => !isHelper(statement) || this.placeOf(statement) !== undefined);
    this.helpers = all.slice(0, count).filter(isHelper);
    this.statements = all.slice(count);
    this.nodes = this.statements.flatMap(descendants);
    for (const helper of this.helpers) this.declared.add(helper.declarationList.declarations[0].name.getText());
    for (const node of this.nodes) if (ts.isIdentifier(node)) this.index(node);
  }

  /** How values move through the program, or why that cannot be told. Worked out on first use. */
  get flow(): Flow | string {
    this.analysis ??= analyse(this);
    return this.analysis;
  }

  uses(name: string): readonly Ts.Identifier[] {
    return this.references.get(name) ?? [];
  }

  /** Where the user wrote the node; undefined for generated code. */
  placeOf(node: Ts.Node): Place | undefined {
    const { line, character } = this.syntax.getLineAndCharacterOfPosition(node.getStart());
    const origin = originalPositionFor(this.map, { line: line + 1, column: character });
    if (origin.source === null) return undefined;
    const file = decodeURIComponent(origin.source);
    return path.isAbsolute(file) ? { file, line: origin.line } : undefined;
  }

  /** "app.ts:4". */
  describe(node: Ts.Node): string {
    const { file, line } = this.placeOf(node) ?? { file: this.entry, line: 1 };
    return `${shortPath(file)}:${line}`;
  }

  isUsersOwn(node: Ts.Node): boolean {
    return this.files.includes(this.placeOf(node)?.file ?? "");
  }

  fileOf(node: Ts.Node): string {
    return this.placeOf(node)?.file ?? this.entry;
  }

  /** Gives the node a site number of its own. */
  addSite(node: Ts.Node): number {
    this.sites.push(this.placeOf(node) ?? { file: this.entry, line: 1 });
    return (this.options.importer?.firstSite ?? 1) + this.sites.length - 1;
  }

  private index(identifier: Ts.Identifier): void {
    const { text } = identifier;
    if (isDeclaration(identifier)) this.declared.add(text);
    else if (isReference(identifier) && !this.references.get(text)?.push(identifier))
      this.references.set(text, [identifier]);
  }
}
