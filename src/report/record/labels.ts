import type { Call } from "../../mpi/operation.ts";

/** A place in the program: a call, or the code between two. */
export type Label =
  | { readonly kind: "call"; readonly call: Call }
  | { readonly kind: "code"; readonly after: Call | undefined; readonly before: Call | undefined };

/** Numbers the places of a program, so that what is recorded holds numbers alone. */
export class Labels {
  readonly all: Label[] = [];
  private readonly calls: Map<Call, number> = new Map();
  private readonly code: Map<Call | undefined, Map<Call | undefined, number>> = new Map();

  ofCall(call: Call): number {
    let label = this.calls.get(call);
    if (label === undefined) {
      label = this.all.push({ kind: "call", call }) - 1;
      this.calls.set(call, label);
    }
    return label;
  }

  /** The code that runs between two calls; undefined stands for the program's start or end. */
  ofCode(after: Call | undefined, before: Call | undefined): number {
    const following = this.code.get(after) ?? new Map<Call | undefined, number>();
    let label = following.get(before);
    if (label === undefined) {
      label = this.all.push({ kind: "code", after, before }) - 1;
      this.code.set(after, following.set(before, label));
    }
    return label;
  }
}
