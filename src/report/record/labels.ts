import type { Call } from "../../mpi/operation.ts";

/** A place in the program: a call, the work of a `compute` call, or the code between two calls. */
export type Label =
  | { readonly kind: "call" | "work"; readonly call: Call }
  | { readonly kind: "code"; readonly after: Call | undefined; readonly before: Call | undefined };

/** In a trace every line is a site, so their number grows with the run. */
export const MOST_SITES = 2000;
export const NO_SITE = -1;

/** Numbers the places of a program, so that what is recorded holds numbers alone. */
export class Labels {
  readonly all: Label[] = [];
  private readonly placed: Set<Call> = new Set();
  private readonly unplaced: Map<string, Call> = new Map();
  private readonly calls: Map<Call, number> = new Map();
  private readonly works: Map<Call, number> = new Map();
  private readonly code: Map<Call | undefined, Map<Call | undefined, number>> = new Map();

  /** Whether some calls are known by their name alone. */
  get overflowed(): boolean {
    return this.unplaced.size > 0;
  }

  /** The call itself; or, if there are too many sites already, one that stands for all others of its name. */
  standIn(call: Call): Call {
    if (this.placed.has(call)) return call;
    if (this.placed.size < MOST_SITES) {
      this.placed.add(call);
      return call;
    }
    const { name } = call;
    if (!this.unplaced.has(name)) this.unplaced.set(name, { name, site: NO_SITE });
    return this.unplaced.get(name) as Call;
  }

  ofCall(original: Call): number {
    const call = this.calls.has(original) ? original : this.standIn(original);
    return this.calls.get(call) ?? this.add(this.calls, call, { kind: "call", call });
  }

  ofWork(original: Call): number {
    const call = this.standIn(original);
    return this.works.get(call) ?? this.add(this.works, call, { kind: "work", call });
  }

  /** The code that runs between two calls; undefined stands for the program's start or end. */
  ofCode(earlier: Call | undefined, later: Call | undefined): number {
    const [after, before] = [earlier && this.standIn(earlier), later && this.standIn(later)];
    const following = this.code.get(after) ?? new Map<Call | undefined, number>();
    this.code.set(after, following);
    return following.get(before) ?? this.add(following, before, { kind: "code", after, before });
  }

  private add<Key>(known: Map<Key, number>, key: Key, label: Label): number {
    known.set(key, this.all.length);
    return this.all.push(label) - 1;
  }
}
