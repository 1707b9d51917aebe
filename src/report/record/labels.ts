import type { Call } from "../../mpi/operation.ts";

/** A place in the program: a call, the work of a `compute` call, or the code between two calls. */
export type Label =
  | { readonly kind: "call" | "work"; readonly call: Call }
  | { readonly kind: "code"; readonly after: Call | undefined; readonly before: Call | undefined };

/** Numbers the places of a program, so that what is recorded holds numbers alone. */
export class Labels {
  readonly all: Label[] = [];
  private readonly calls: Map<Call, number> = new Map();
  private readonly works: Map<Call, number> = new Map();
  private readonly code: Map<Call | undefined, Map<Call | undefined, number>> = new Map();

  ofCall(call: Call): number {
    return this.calls.get(call) ?? this.add(this.calls, call, { kind: "call", call });
  }

  ofWork(call: Call): number {
    return this.works.get(call) ?? this.add(this.works, call, { kind: "work", call });
  }

  /** The code that runs between two calls; undefined stands for the program's start or end. */
  ofCode(after: Call | undefined, before: Call | undefined): number {
    const following = this.code.get(after) ?? new Map<Call | undefined, number>();
    this.code.set(after, following);
    return following.get(before) ?? this.add(following, before, { kind: "code", after, before });
  }

  private add<Key>(known: Map<Key, number>, key: Key, label: Label): number {
    known.set(key, this.all.length);
    return this.all.push(label) - 1;
  }
}
