import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import { isAssigned, isLogical, lastName } from "../syntax.ts";
import type { Calls } from "./calls.ts";
import type { Definitions } from "./definitions.ts";
import type { Flow, Invocation } from "./flow.ts";
import { CannotFollow, Cell } from "./graph.ts";
import type { Heap } from "./heap.ts";

type Member = Ts.PropertyAccessExpression | Ts.ElementAccessExpression;

function isMember(node: Ts.Node): node is Member {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Undefined for a computed name, and for a number, which is an element's index. */
function nameOf(name: Ts.Node): string | undefined {
  return ts.isMemberName(name) || ts.isStringLiteralLike(name) ? name.text : undefined;
}

/** Turns expressions into cells, and assignments into edges. */
export class Expressions {
  private readonly flow: Flow;
  private readonly heap: Heap;
  private readonly calls: Calls;
  private readonly definitions: Definitions;

  constructor(calls: Calls, definitions: Definitions) {
    this.flow = calls.flow;
    this.heap = calls.heap;
    this.calls = calls;
    this.definitions = definitions;
  }

  value(node: Ts.Node): Cell {
    const { flow, definitions } = this;
    if (ts.isIdentifier(node)) return this.variable(node);
    if (isMember(node)) return this.heap.read(node, this.value(node.expression), this.key(node));
    if (ts.isBinaryExpression(node)) return this.binary(node);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.call(node);
    if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node)) return this.value(node.expression);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return this.unary(node);
    if (ts.isConditionalExpression(node)) {
      flow.steer(node, this.value(node.condition), "a branch");
      return flow.union(this.value(node.whenTrue), this.value(node.whenFalse));
    }
    if (ts.isArrayLiteralExpression(node)) {
      const length = new Cell();
      return flow.arrayOf(node, flow.union(...node.elements.map((element) => this.item(element, length))), length);
    }
    if (ts.isObjectLiteralExpression(node)) return definitions.object(node);
    if (ts.isFunctionLike(node)) return definitions.function(node as Ts.FunctionLikeDeclaration);
    if (ts.isClassLike(node)) return definitions.class(node);
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword)
      return definitions.self(node);
    return this.rare(node);
  }

  /** `target` is a variable, a member or a destructuring pattern. */
  assign(target: Ts.Node, value: Cell, mayAdd: boolean = true): void {
    const { flow } = this;
    if (ts.isIdentifier(target)) {
      const variable = flow.variables.find(target);
      variable?.uses.push(target);
      if (!variable) flow.escape(target, value);
      else {
        flow.copy(value, variable.cell);
        flow.writes.push({ node: target, cell: variable.cell, variable });
      }
    } else if (isMember(target)) {
      this.heap.write(target, this.value(target.expression), this.key(target), value, mayAdd);
    } else if (ts.isParenthesizedExpression(target)) this.assign(target.expression, value, mayAdd);
    else if (ts.isBinaryExpression(target)) this.assignOr(target.left, value, target.right);
    else if (ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target)) {
      const elements = this.heap.elements(target, value);
      for (const element of target.elements) this.assignPart(element, value, () => elements);
    } else if (ts.isObjectBindingPattern(target) || ts.isObjectLiteralExpression(target)) {
      for (const part of ts.isObjectBindingPattern(target) ? target.elements : target.properties) {
        const name = (part as Ts.BindingElement).propertyName ?? part.name;
        this.assignPart(part, value, () => this.heap.read(part, value, name && this.propertyName(name)));
      }
    }
  }

  /** Assigns with a default value. */
  assignOr(target: Ts.Node, value: Cell, fallback: Ts.Node | undefined): void {
    this.assign(target, fallback ? this.flow.union(value, this.value(fallback)) : value);
  }

  propertyName(name: Ts.Node): string | undefined {
    if (ts.isComputedPropertyName(name)) this.flow.steer(name, this.value(name.expression), "an index");
    return nameOf(name);
  }

  private assignPart(part: Ts.Node, whole: Cell, read: () => Cell): void {
    if (ts.isSpreadElement(part) || ts.isSpreadAssignment(part)) this.assign(part.expression, whole);
    else if (ts.isBindingElement(part))
      this.assignOr(part.name, part.dotDotDotToken ? whole : read(), part.initializer);
    else if (ts.isShorthandPropertyAssignment(part)) this.assignOr(part.name, read(), part.objectAssignmentInitializer);
    else this.assign(ts.isPropertyAssignment(part) ? part.initializer : part, read());
  }

  private variable(name: Ts.Identifier): Cell {
    const variable = this.flow.variables.find(name);
    variable?.uses.push(name);
    if (variable) return variable.cell;
    if (name.text === "eval" || name.text === "Function") throw new CannotFollow(`the program uses ${name.text}`);
    return name.text === "arguments" ? this.definitions.arguments(name) : this.heap.global(name.text);
  }

  private key(member: Member): string | undefined {
    if (ts.isPropertyAccessExpression(member)) return member.name.text;
    this.flow.steer(member, this.value(member.argumentExpression), "an index");
    return lastName(member);
  }

  /** An element of a list, which may be spread and so lengthen it. */
  private item(node: Ts.Node, length: Cell): Cell {
    if (!ts.isSpreadElement(node)) return this.value(node);
    const spread = this.value(node.expression);
    this.flow.influence(this.flow.lengthOf(spread), length);
    return this.heap.elements(node, spread);
  }

  private binary(node: Ts.BinaryExpression): Cell {
    const { flow } = this;
    const operator = node.operatorToken.getText();
    const right = this.value(node.right);
    if (operator === "=") {
      this.assign(node.left, right);
      return right;
    }
    const left = this.value(node.left);
    if (operator === ",") return right;
    const result = isLogical(node) ? flow.union(left, right) : flow.computedFrom(left, right);
    if (isLogical(node)) flow.steer(node, left, "a branch");
    if (operator === "in") flow.influence(flow.digest(right), result);
    if (operator.startsWith("+")) {
      flow.each(flow.union(left, right), (thing) => {
        if (thing.kind === "text") flow.put(thing, result);
        else if (thing.kind === "typed") flow.influence(thing.content, result);
      });
    }
    if (isAssigned(node.left)) this.assign(node.left, result, isLogical(node));
    return result;
  }

  private unary({ operator, operand }: Ts.PrefixUnaryExpression | Ts.PostfixUnaryExpression): Cell {
    const result = this.flow.computedFrom(this.value(operand));
    const changes = operator === ts.SyntaxKind.PlusPlusToken || operator === ts.SyntaxKind.MinusMinusToken;
    if (changes) this.assign(operand, result, false);
    return result;
  }

  private call(node: Ts.CallExpression | Ts.NewExpression): Cell {
    const { flow, calls, definitions } = this;
    const { expression: callee, arguments: written = [] } = node;
    const count = new Cell();
    const values = written.map((argument) => this.item(argument, count));
    const spreadAt = written.findIndex(ts.isSpreadElement);
    const args = spreadAt < 0 ? values : [...values.slice(0, spreadAt), flow.union(count, ...values.slice(spreadAt))];
    const invocation: Invocation = { node, args, isSpread: spreadAt >= 0, result: new Cell() };
    if (ts.isNewExpression(node)) calls.construct(this.value(callee), invocation);
    else if (callee.kind === ts.SyntaxKind.SuperKeyword) definitions.constructParent(invocation);
    else if (!isMember(callee)) calls.call(this.value(callee), invocation);
    else calls.callMethod(this.value(callee.expression), this.key(callee), invocation);
    return invocation.result;
  }

  private rare(node: Ts.Node): Cell {
    const { flow } = this;
    const result = new Cell();
    if (ts.isTemplateExpression(node) || ts.isStringLiteralLike(node) || ts.isRegularExpressionLiteral(node)) {
      const parts = ts.isTemplateExpression(node) ? node.templateSpans.map((span) => this.value(span.expression)) : [];
      if (parts.length > 0) flow.influence(flow.digest(...parts), result);
      flow.put(flow.text, result);
    } else if (ts.isDeleteExpression(node)) this.assign(node.expression, result);
    else if (ts.isTypeOfExpression(node) || ts.isVoidExpression(node)) {
      flow.influence(this.value(node.expression), result);
    } else if (ts.isMetaProperty(node) || node.kind === ts.SyntaxKind.ImportKeyword) return flow.outside;
    else if (ts.isYieldExpression(node)) {
      flow.callUnknown({ node, args: node.expression ? [this.value(node.expression)] : [], result });
    } else if (ts.isTaggedTemplateExpression(node)) {
      const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
      const args = [node.tag, ...spans.map((span) => span.expression)].map((part) => this.value(part));
      flow.callUnknown({ node, args, result });
    }
    return result;
  }
}
