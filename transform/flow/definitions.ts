import type { ts as Ts } from "ts-morph";
import { ts } from "../compiler.ts";
import type { Calls } from "./calls.ts";
import { Expressions } from "./expressions.ts";
import type { Flow, Invocation, Routine } from "./flow.ts";
import { CannotFollow, Cell, Thing } from "./graph.ts";
import { isStatic, ownerOf } from "./variables.ts";

/** The function or class member that gives `this` and `arguments` their meaning at the node. */
function binderOf(node: Ts.Node): Ts.Node | undefined {
  const binds = (above: Ts.Node): boolean =>
    (ts.isFunctionLike(above) && !ts.isArrowFunction(above)) || ts.isClassElement(above);
  return ts.findAncestor(node, binds);
}

/** Reads statements, and the functions, classes and objects that they define. */
export class Definitions {
  private readonly flow: Flow;
  private readonly calls: Calls;
  private readonly expressions: Expressions;
  /** What each class extends. */
  private readonly parents: Map<Ts.Node, Cell> = new Map();

  constructor(calls: Calls) {
    this.flow = calls.flow;
    this.calls = calls;
    this.expressions = new Expressions(calls, this);
  }

  statement(node: Ts.Node): void {
    const { flow, expressions } = this;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isBreakOrContinueStatement(node)) return;
    if (ts.isVariableDeclaration(node)) {
      if (ts.isCatchClause(node.parent)) expressions.assign(node.name, flow.thrown);
      else if (node.initializer) expressions.assign(node.name, expressions.value(node.initializer));
    } else if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) expressions.value(node);
    else if (ts.isLabeledStatement(node)) this.statement(node.statement);
    else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) this.iterate(node);
    else if (ts.isExpression(node)) this.use(node, expressions.value(node));
    else ts.forEachChild(node, (child) => this.statement(child));
  }

  function(node: Ts.FunctionLikeDeclaration): Cell {
    const { flow } = this;
    const routine = flow.routineOf(node);
    const value = this.define(routine);
    if (node.asteriskToken) {
      // A generator's body runs whenever something resumes it.
      routine.hasUnknownCallers = true;
      flow.copy(routine.returns, flow.escaped);
      flow.copy(flow.outside, routine.returns);
    }
    this.readBody(routine, node);
    return value;
  }

  class(node: Ts.ClassLikeDeclaration): Cell {
    const { flow, expressions } = this;
    const routine = flow.routineOf(node);
    const value = this.define(routine);
    const statics = flow.make("object", node);
    const prototype = new Thing("object", node);
    flow.put(prototype, statics.field("prototype"));
    const extended = node.heritageClauses?.[0].types[0].expression;
    if (extended) this.inherit(node, expressions.value(extended), statics, prototype);
    for (const member of node.members) {
      if (ts.isConstructorDeclaration(member)) this.readBody(routine, member);
      else if (ts.isClassStaticBlockDeclaration(member)) this.statement(member.body);
      else if (ts.isPropertyDeclaration(member)) {
        const initial = member.initializer ? expressions.value(member.initializer) : new Cell();
        this.calls.heap.write(member.name, this.self(member), expressions.propertyName(member.name), initial, true);
      } else if (ts.isFunctionLike(member)) {
        this.member(isStatic(member) ? statics : prototype, member as Ts.MethodDeclaration);
        flow.copy(isStatic(member) ? value : routine.self, flow.routineOf(member).self);
      }
    }
    return value;
  }

  object(node: Ts.ObjectLiteralExpression): Cell {
    const { flow } = this;
    const object = flow.make("object", node);
    const value = flow.holding(object);
    for (const member of node.properties) {
      if (ts.isSpreadAssignment(member)) {
        const source = this.expressions.value(member.expression);
        flow.copy(source, object.prototypes);
        flow.influence(source, object.content);
      } else this.member(object, member);
      if (ts.isFunctionLike(member)) flow.copy(value, flow.routineOf(member).self);
    }
    return value;
  }

  /** `this`; also `super` in `super.name`, since a member is looked up in all prototypes anyway. */
  self(node: Ts.Node): Cell {
    const { flow } = this;
    const binder = binderOf(node);
    if (!binder) return flow.outside;
    if (ts.isFunctionLike(binder) && !ts.isConstructorDeclaration(binder)) return flow.routineOf(binder).self;
    return isStatic(binder) ? flow.holding(flow.make("object", binder.parent)) : flow.routineOf(binder.parent).self;
  }

  arguments(node: Ts.Node): Cell {
    const binder = binderOf(node);
    if (!binder) return this.flow.outside;
    const { everything } = this.flow.routineOf(ts.isConstructorDeclaration(binder) ? binder.parent : binder);
    return this.flow.arrayOf(node, everything, new Cell());
  }

  /** `super(...)`. */
  constructParent(invocation: Invocation): void {
    const type = ts.findAncestor(invocation.node, ts.isClassLike) as Ts.Node;
    this.calls.call(this.parents.get(type) as Cell, { ...invocation, receiver: this.flow.routineOf(type).self });
  }

  private define(routine: Routine): Cell {
    const { flow } = this;
    const node = routine.node as Ts.FunctionDeclaration;
    const thing = flow.make("object", node);
    const value = flow.holding(thing);
    flow.code.set(thing, routine);
    if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) {
      flow.put(new Thing("object", node), thing.field("prototype"));
    }
    if (node.name && !ts.isClassElement(node) && !ts.isObjectLiteralElement(node)) {
      this.expressions.assign(node.name, value);
    }
    return value;
  }

  private readBody(routine: Routine, { parameters, body }: Ts.FunctionLikeDeclaration): void {
    const { flow, expressions } = this;
    for (const parameter of parameters) {
      const cell = new Cell();
      if (parameter.dotDotDotToken) flow.copy(flow.arrayOf(parameter, routine.everything, new Cell()), cell);
      else routine.parameters.push(cell);
      expressions.assignOr(parameter.name, cell, parameter.initializer);
    }
    if (body && ts.isBlock(body)) this.statement(body);
    else if (body) flow.copy(expressions.value(body), routine.returns);
  }

  private inherit(node: Ts.ClassLikeDeclaration, parent: Cell, statics: Thing, prototype: Thing): void {
    const { flow, calls } = this;
    const { self, everything } = flow.routineOf(node);
    this.parents.set(node, parent);
    flow.copy(parent, statics.prototypes);
    flow.each(parent, (thing) => {
      flow.copy(thing.isGeneric ? flow.outside : thing.field("prototype"), prototype.prototypes);
      if (thing.isGeneric) flow.copy(self, flow.escaped);
    });
    if (node.members.some(ts.isConstructorDeclaration)) return;
    const heritage = node.heritageClauses?.[0] as Ts.Node;
    calls.call(parent, { node: heritage, receiver: self, args: [everything], isSpread: true, result: new Cell() });
  }

  private member(holder: Thing, member: Exclude<Ts.ObjectLiteralElementLike, Ts.SpreadAssignment>): void {
    const { flow, expressions } = this;
    const name = expressions.propertyName(member.name);
    const isImplicit = name === "valueOf" || member.name.getText() === "[Symbol.toPrimitive]";
    if (isImplicit) throw new CannotFollow("an object converts itself to a number");
    const written = ts.isPropertyAssignment(member)
      ? member.initializer
      : ts.isFunctionLike(member)
        ? member
        : member.name;
    const value = expressions.value(written);
    const cell = name === undefined ? holder.content : holder.field(name);
    flow.copy(ts.isAccessor(member) ? flow.routineOf(member).returns : value, cell);
  }

  private iterate(loop: Ts.ForOfStatement | Ts.ForInStatement): void {
    const { flow, expressions } = this;
    const { initializer } = loop;
    const iterable = expressions.value(loop.expression);
    const length = ts.isForOfStatement(loop) ? flow.lengthOf(iterable) : flow.digest(iterable);
    const item = ts.isForOfStatement(loop) ? this.calls.heap.elements(loop, iterable) : flow.holding(flow.text);
    flow.steer(loop, length, "a loop bound");
    expressions.assign(
      ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer,
      item,
    );
    this.statement(loop.statement);
  }

  /** What the statement around an expression does with its value. */
  private use(expression: Ts.Expression, value: Cell): void {
    const { flow } = this;
    const { parent } = expression;
    const owner = ownerOf(expression);
    if (ts.isReturnStatement(parent) && owner) flow.copy(value, flow.routineOf(owner).returns);
    else if (ts.isThrowStatement(parent)) flow.copy(value, flow.thrown);
    else if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) {
      flow.steer(parent, value, "a branch");
    } else if (ts.isForStatement(parent) ? parent.condition === expression : ts.isIterationStatement(parent, false)) {
      flow.steer(parent, value, "a loop bound");
    }
  }
}
