// Which values may reach which: an inclusion-based points-to analysis (Andersen's), with influence edges beside it.
// It ignores the order of statements and merges all calls of a function, so it errs only towards "may".
import type { ts as Ts } from "ts-morph";

/** Ends the analysis of a program. Its message completes "because ...". */
export class CannotFollow extends Error {}

/** A variable, a field or the value of an expression. */
export class Cell {
  readonly things: Set<Thing> = new Set();
  /** The cells that get this one's value. */
  readonly copies: Set<Cell> = new Set();
  /** The cells that are computed from it. */
  readonly influences: Set<Cell> = new Set();
  readonly watchers: ((thing: Thing) => void)[] = [];
}

/**
 * `array` covers Array, Map and Set; `handle` MPI's communicators and requests; `mpi` and `builtin` the functions of
 * "smpi" and the standard globals, by name; `unknown` all that comes from code that is not analysed.
 */
export type Kind = "object" | "array" | "typed" | "memory" | "text" | "handle" | "mpi" | "builtin" | "unknown";

/** All the objects that one place in the program makes. Numbers and booleans are no things. */
export class Thing {
  readonly kind: Kind;
  readonly origin: Ts.Node | undefined;
  readonly name: string;
  readonly fields: Map<string, Cell> = new Map();
  /** Elements, and what was stored under a computed name. */
  readonly content: Cell = new Cell();
  /** The content and all fields. */
  readonly all: Cell = new Cell();
  /** Its length, or its set of keys. */
  readonly shape: Cell = new Cell();
  readonly prototypes: Cell = new Cell();
  /** A number computed from all that can be reached from it. Made on first use. */
  digest: Cell | undefined = undefined;

  constructor(kind: Kind, origin?: Ts.Node, name: string = "") {
    this.kind = kind;
    this.origin = origin;
    this.name = name;
    this.content.copies.add(this.all);
    this.prototypes.copies.add(this.all);
  }

  /** Whether it stands for many unrelated values, so that nothing may be stored in it. */
  get isGeneric(): boolean {
    return this.origin === undefined;
  }

  field(name: string): Cell {
    const cell = this.fields.get(name) ?? new Cell();
    this.fields.set(name, cell);
    cell.copies.add(this.all);
    return cell;
  }
}

const MOST_STEPS = 3e6;

export class Graph {
  private readonly pending: [Cell, Thing][] = [];
  private steps: number = 0;

  put(thing: Thing, cell: Cell): void {
    if (cell.things.has(thing)) return;
    if (++this.steps > MOST_STEPS) throw new CannotFollow("the program is too large to follow its values");
    this.pending.push([cell, thing]);
  }

  holding(thing: Thing): Cell {
    const cell = new Cell();
    this.put(thing, cell);
    return cell;
  }

  copy(from: Cell, to: Cell): void {
    if (from.copies.has(to)) return;
    from.copies.add(to);
    for (const thing of from.things) this.put(thing, to);
  }

  influence(from: Cell, to: Cell): void {
    from.influences.add(to);
  }

  /** A new cell that may hold the value of any of these. */
  union(...cells: Cell[]): Cell {
    const result = new Cell();
    for (const cell of cells) this.copy(cell, result);
    return result;
  }

  /** A new cell for a number computed from these. */
  computedFrom(...cells: Cell[]): Cell {
    const result = new Cell();
    for (const cell of cells) this.influence(cell, result);
    return result;
  }

  /** Calls back once for each thing that the cell holds, now or later. */
  each(cell: Cell, watcher: (thing: Thing) => void): void {
    cell.watchers.push(watcher);
    for (const thing of [...cell.things]) watcher(thing);
  }

  /** The length of what the cell holds. */
  lengthOf(cell: Cell): Cell {
    const result = this.computedFrom(cell);
    this.each(cell, (thing) => this.influence(thing.shape, result));
    return result;
  }

  /** Whatever is stored directly in what the cell holds. */
  inside(cell: Cell): Cell {
    const result = this.computedFrom(cell);
    this.each(cell, (thing) => this.copy(thing.all, result));
    return result;
  }

  /** A number computed from all that can be reached from these cells. */
  digest(...cells: Cell[]): Cell {
    const result = this.computedFrom(...cells);
    for (const cell of cells) this.each(cell, (thing) => this.influence(this.digestOf(thing), result));
    return result;
  }

  solve(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const [cell, thing] = next;
      if (cell.things.has(thing)) continue;
      cell.things.add(thing);
      for (const copy of cell.copies) this.put(thing, copy);
      for (const watcher of [...cell.watchers]) watcher(thing);
    }
  }

  private digestOf(thing: Thing): Cell {
    if (!thing.digest) {
      thing.digest = this.computedFrom(thing.shape);
      this.influence(this.digest(thing.all), thing.digest);
    }
    return thing.digest;
  }
}
