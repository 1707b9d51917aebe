import type { ts as Ts } from "ts-morph";
import { METHOD_NAMES } from "../api-names.ts";
import { ts } from "../compiler.ts";
import { lastName } from "../syntax.ts";
import type { Flow } from "./flow.ts";
import { CannotFollow, Cell, Thing } from "./graph.ts";

const SIZE_NAMES: ReadonlySet<string> = new Set(["length", "size", "byteLength", "byteOffset", "BYTES_PER_ELEMENT"]);
const CONSTANT_NAME: RegExp = /(^|\.)([A-Z][A-Z0-9_]*|undefined|NaN|Infinity)$/;
/** The globals and their members that are followed by name. Any other is unknown. */
const FOLLOWED_GLOBAL: RegExp =
  /^(\w+|(Math|Number|String|Array|\w+Array|Object|JSON|Promise|console|performance|Date)\.\w+|process\.std(out|err)(\.write)?)$/;

/** Reading and writing the members of objects. A name is undefined where it is computed. */
export class Heap {
  private readonly flow: Flow;
  private readonly accessors: readonly Ts.AccessorDeclaration[];
  private readonly globals: Map<string, Thing> = new Map();
  private readonly members: Map<Thing, Map<string, Cell>> = new Map();

  constructor(flow: Flow, nodes: readonly Ts.Node[]) {
    this.flow = flow;
    this.accessors = nodes.filter(ts.isAccessor);
  }

  /** `path` is such as "Math.sqrt". */
  global(path: string): Cell {
    if (path !== "JSON" && CONSTANT_NAME.test(path)) return new Cell();
    const isStandard = path.split(".")[0] in globalThis && !/^global(This)?$/.test(path);
    if (!(isStandard || path.startsWith("__")) || !FOLLOWED_GLOBAL.test(path)) return this.flow.outside;
    const thing = this.globals.get(path) ?? new Thing("builtin", undefined, path);
    this.globals.set(path, thing);
    return this.flow.holding(thing);
  }

  read(node: Ts.Node, object: Cell, name: string | undefined): Cell {
    const result = this.flow.computedFrom(object);
    this.flow.each(object, (thing) => this.flow.copy(this.member(node, thing, name), result));
    return result;
  }

  member(node: Ts.Node, thing: Thing, name: string | undefined): Cell {
    const { flow } = this;
    if (thing.isGeneric) return this.genericMember(thing, name);
    if (thing.kind === "object") return this.objectMember(node, thing, name);
    if (name === undefined) return thing.all;
    if (SIZE_NAMES.has(name)) return thing.shape;
    if (name === "buffer") return flow.holding(this.sameMemory(thing, flow.make("memory", node)));
    return thing.kind === "array" ? this.lookUp(thing, name) : flow.union(thing.field(name), flow.outside);
  }

  /** `mayAdd` is false where the member must exist already, as in `a[i] += 1`. */
  write(node: Ts.Node, object: Cell, name: string | undefined, value: Cell, mayAdd: boolean): void {
    const { flow } = this;
    const stored = flow.union(value);
    flow.influence(object, stored);
    flow.each(object, (thing) => {
      if (thing.isGeneric) {
        flow.escape(node, value);
        return;
      }
      const resizes = thing.kind === "array" && name === "length";
      const cell = name === undefined || resizes ? thing.content : thing.field(name);
      if (name === undefined) flow.fill(thing, stored);
      else flow.copy(stored, resizes ? thing.shape : cell);
      flow.writes.push({ node, cell, thing });
      const mayGrow = mayAdd && name === undefined && thing.kind !== "typed";
      if (resizes || mayGrow) flow.writes.push({ node, cell: thing.shape, thing });
      if (thing.kind === "object") this.callAccessors(node, thing, name, [value]);
    });
  }

  /** What iterating over the cell gives. An iterator of the program's own is not followed. */
  elements(node: Ts.Node, iterable: Cell): Cell {
    const { flow } = this;
    const result = flow.inside(iterable);
    flow.each(iterable, (thing) => {
      if (thing.kind === "text") flow.put(thing, result);
      if (thing.kind !== "object" && thing.kind !== "unknown") return;
      flow.callUnknown({ node, args: [flow.holding(thing)], result });
    });
    return result;
  }

  /** Makes `view` another window on the memory of `thing`. */
  sameMemory(thing: Thing, view: Thing): Thing {
    this.flow.influence(thing.content, view.content);
    this.flow.influence(view.content, thing.content);
    this.flow.influence(thing.shape, view.shape);
    this.flow.put(thing, view.prototypes);
    return view;
  }

  private genericMember(thing: Thing, name: string | undefined): Cell {
    const { flow } = this;
    if (thing.kind === "builtin" && name !== undefined) return this.global(`${thing.name}.${name}`);
    if (thing.kind === "text") return name === "length" ? new Cell() : flow.holding(thing);
    if (thing.kind !== "handle") return flow.outside;
    if (name !== undefined && METHOD_NAMES.has(name)) throw new CannotFollow(`MPI's ${name} is used as a value`);
    return name === "rank" || name === "size" ? new Cell() : flow.holding(thing);
  }

  private objectMember(node: Ts.Node, thing: Thing, name: string | undefined): Cell {
    this.callAccessors(node, thing, name, []);
    return name === undefined ? thing.all : this.lookUp(thing, name);
  }

  /** A getter's result is in its field already; this notes that its code runs here. */
  private callAccessors(node: Ts.Node, thing: Thing, name: string | undefined, args: Cell[]): void {
    const { flow } = this;
    for (const accessor of this.accessors) {
      const isNamed =
        name === undefined || ts.isComputedPropertyName(accessor.name) || lastName(accessor.name) === name;
      if (!isNamed || ts.isSetAccessor(accessor) !== args.length > 0) continue;
      flow.enter(flow.routineOf(accessor), { node, receiver: flow.holding(thing), args, result: new Cell() });
    }
  }

  private lookUp(thing: Thing, name: string): Cell {
    const members = this.members.get(thing) ?? new Map<string, Cell>();
    this.members.set(thing, members);
    const known = members.get(name);
    if (known) return known;
    const member = this.flow.union(thing.field(name), thing.content);
    members.set(name, member);
    this.flow.each(thing.prototypes, (prototype) => {
      this.flow.copy(prototype.isGeneric ? this.flow.outside : this.lookUp(prototype, name), member);
    });
    return member;
  }
}
