import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import { isDeclaration } from "../syntax.ts";
import { Cell } from "./graph.ts";

export interface Variable {
  readonly declaration: Ts.Identifier;
  readonly cell: Cell;
  readonly uses: Ts.Identifier[];
}

export function isStatic(member: Ts.Node): boolean {
  const modifiers = ts.canHaveModifiers(member) ? ts.getModifiers(member) : undefined;
  const isMarked = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
  return isMarked || ts.isClassStaticBlockDeclaration(member);
}

/** The function whose call runs the node; a class stands for its constructor. Undefined at the top level. */
export function ownerOf(node: Ts.Node): Ts.Node | undefined {
  const constructs = (above: Ts.Node): boolean =>
    ts.isConstructorDeclaration(above) ||
    (ts.isPropertyDeclaration(above) && !isStatic(above)) ||
    (ts.isHeritageClause(above) && above === node);
  const owner = ts.findAncestor(node, (above) => constructs(above) || (above !== node && ts.isFunctionLike(above)));
  return owner && constructs(owner) ? owner.parent : owner;
}

function opensScope(node: Ts.Node): boolean {
  const isBlock = ts.isBlock(node) || ts.isCaseBlock(node) || ts.isCatchClause(node) || ts.isSourceFile(node);
  return isBlock || ts.isIterationStatement(node, false);
}

function scopeOf({ parent }: Ts.Identifier): Ts.Node {
  if (ts.isFunctionExpression(parent) || ts.isClassExpression(parent)) return parent;
  const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  if (ts.isParameter(declaration)) return declaration.parent;
  const list = declaration.parent;
  const isHoisted = ts.isVariableDeclarationList(list) && (list.flags & ts.NodeFlags.BlockScoped) === 0;
  return ts.findAncestor(list, isHoisted ? ts.isFunctionLike : opensScope) ?? parent.getSourceFile();
}

/** The variables of a bundle, by scope. */
export class Variables {
  private readonly scopes: Map<Ts.Node, Map<string, Variable>> = new Map();

  constructor(nodes: readonly Ts.Node[]) {
    for (const declaration of nodes.filter(ts.isIdentifier).filter(isDeclaration)) {
      const scope = scopeOf(declaration);
      const names = this.scopes.get(scope) ?? new Map<string, Variable>();
      this.scopes.set(scope, names);
      if (!names.has(declaration.text)) names.set(declaration.text, { declaration, cell: new Cell(), uses: [] });
    }
  }

  /** Undefined for a global. */
  find(name: Ts.Identifier): Variable | undefined {
    for (let scope: Ts.Node | undefined = name.parent; scope; scope = scope.parent) {
      const variable = this.scopes.get(scope)?.get(name.text);
      if (variable) return variable;
    }
    return undefined;
  }
}
