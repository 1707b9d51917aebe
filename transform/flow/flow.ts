import type { ts as Ts } from "ts-morph";
import { Cell, Graph, type Kind, Thing } from "./graph.ts";
import type { Variable, Variables } from "./variables.ts";

/** A function, or a class with its constructor. */
export class Routine {
  readonly node: Ts.Node;
  readonly parameters: Cell[] = [];
  /** All its arguments, for a rest parameter and `arguments`. */
  readonly everything: Cell = new Cell();
  readonly self: Cell = new Cell();
  readonly returns: Cell = new Cell();
  readonly callers: Set<Ts.Node> = new Set();
  /** Whether code that is not analysed may call it too. */
  hasUnknownCallers: boolean = false;

  constructor(node: Ts.Node) {
    this.node = node;
  }
}

export interface Invocation {
  readonly node: Ts.Node;
  readonly receiver?: Cell;
  readonly args: readonly Cell[];
  /** Whether the last of `args` stands for any number of arguments. */
  readonly isSpread?: boolean;
  readonly result: Cell;
}

export interface Write {
  readonly node: Ts.Node;
  readonly cell: Cell;
  /** Neither is set for the state of `Math.random`. */
  readonly variable?: Variable;
  readonly thing?: Thing;
}

export type Use = "a branch" | "a loop bound" | "an index" | "an MPI call's arguments" | "code that is not analysed";

/** A place where a value decides what the program does. */
export interface Steering {
  readonly node: Ts.Node | undefined;
  readonly cell: Cell;
  readonly use: Use;
}

/** Something that running a node does besides writing to memory. `bulk` is a built-in loop, such as `fill`. */
export interface Effect {
  readonly node: Ts.Node;
  readonly kind: "mpi" | "clock" | "macro" | "output" | "unknown" | "bulk";
  /** The MPI function's name. */
  readonly name?: string;
}

/** What is known of how values move through a program, on all its ranks. */
export class Flow extends Graph {
  readonly variables: Variables;
  readonly routines: Map<Ts.Node, Routine> = new Map();
  /** The routine behind each function object. */
  readonly code: Map<Thing, Routine> = new Map();
  readonly callees: Map<Ts.Node, Set<Routine>> = new Map();
  readonly writes: Write[] = [];
  readonly steerings: Steering[] = [];
  readonly effects: Effect[] = [];
  /** Whatever comes from code that is not analysed. */
  readonly outside: Cell = new Cell();
  /** All that such code has got hold of. Any change to it counts as steering, so its aliases need no following. */
  readonly escaped: Cell = new Cell();
  readonly text: Thing = new Thing("text");
  readonly communicator: Thing = new Thing("handle");
  readonly request: Thing = new Thing("handle");
  readonly thrown: Cell = this.union(this.outside);
  readonly randomState: Cell = new Cell();
  private readonly made: Map<Ts.Node, Map<Kind, Thing>> = new Map();

  constructor(variables: Variables) {
    super();
    this.variables = variables;
    this.put(new Thing("unknown"), this.outside);
    this.steerings.push({ node: undefined, cell: this.escaped, use: "code that is not analysed" });
    this.each(this.escaped, (thing) => this.expose(thing));
  }

  /** The thing of this kind that `node` makes. */
  make(kind: Kind, node: Ts.Node): Thing {
    const kinds = this.made.get(node) ?? new Map<Kind, Thing>();
    const thing = kinds.get(kind) ?? new Thing(kind, node);
    this.made.set(node, kinds.set(kind, thing));
    return thing;
  }

  /** A cell that holds a new array. */
  arrayOf(node: Ts.Node, elements: Cell, length: Cell, kind: Kind = "array"): Cell {
    const array = this.make(kind, node);
    this.fill(array, elements);
    this.influence(length, array.shape);
    return this.holding(array);
  }

  fill(thing: Thing, value: Cell): void {
    if (thing.kind === "typed") this.influence(value, thing.content);
    else this.copy(value, thing.content);
  }

  routineOf(node: Ts.Node): Routine {
    const routine = this.routines.get(node) ?? new Routine(node);
    this.routines.set(node, routine);
    return routine;
  }

  steer(node: Ts.Node, cell: Cell, use: Use): void {
    this.steerings.push({ node, cell, use });
  }

  /** Hands values to code that may do anything with them. */
  escape(node: Ts.Node, ...cells: Cell[]): void {
    this.effects.push({ node, kind: "unknown" });
    this.steer(node, this.digest(...cells), "code that is not analysed");
    for (const cell of cells) this.copy(cell, this.escaped);
  }

  callUnknown({ node, receiver, args, result }: Invocation): void {
    this.escape(node, ...(receiver ? [receiver] : []), ...args);
    this.copy(this.outside, result);
  }

  enter(routine: Routine, { node, receiver, args, isSpread, result }: Invocation): void {
    routine.callers.add(node);
    this.callees.set(node, (this.callees.get(node) ?? new Set<Routine>()).add(routine));
    for (const [index, parameter] of routine.parameters.entries()) {
      const argument = args[isSpread ? Math.min(index, args.length - 1) : index];
      if (argument) this.copy(argument, parameter);
    }
    for (const argument of args) this.copy(argument, routine.everything);
    if (receiver) this.copy(receiver, routine.self);
    this.copy(routine.returns, result);
  }

  private expose(thing: Thing): void {
    if (thing.isGeneric) return;
    const { outside, escaped } = this;
    this.copy(thing.all, escaped);
    this.influence(thing.shape, escaped);
    this.fill(thing, outside);
    const routine = this.code.get(thing);
    if (!routine) return;
    routine.hasUnknownCallers = true;
    for (const cell of [...routine.parameters, routine.everything, routine.self]) this.copy(outside, cell);
    this.copy(routine.returns, escaped);
  }
}
