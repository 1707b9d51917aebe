import type { ValueOp } from "../api/buffers.ts";
import { invalid, show } from "../arguments.ts";
import { MpiError } from "../errors.ts";
import type { TypedArray } from "../span.ts";
import { spanOf } from "./buffers.ts";
import { MAXLOC, MINLOC, Operator, opFailure } from "./ops.ts";

/** Gives `a op b`, where `a` comes from the lower ranks. It may change either. */
export type Combine<T> = (a: T, b: T) => T;

export function combinerOf<T>(op: ValueOp<T>): Combine<T> {
  if (op instanceof Operator) return (a, b) => apply(op, a, b) as T;
  if (typeof op !== "function") throw invalid("MPI_ERR_OP", "the op", op, "one such as SUM, or a function (a, b) => c");
  return (a, b) => {
    try {
      return op(a, b);
    } catch (error) {
      throw opFailure(error);
    }
  };
}

function apply(op: Operator, a: unknown, b: unknown): unknown {
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) return applyToArrays(op, a as TypedArray, b as TypedArray);
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) return applyToLists(op, a, b);
  if (op.scalar !== undefined) return applyToScalars(op, a, b);
  if (op === MINLOC || op === MAXLOC || typeof a !== "number" || typeof b !== "number") throw unfit(op, a, b);
  return applyToArrays(op, Float64Array.of(a), Float64Array.of(b))[0];
}

function applyToArrays(op: Operator, a: TypedArray, b: TypedArray): TypedArray {
  const [input, inout] = [spanOf(a, "a value"), spanOf(b, "a value")];
  if (input.type !== inout.type || a.length !== b.length) {
    throw new MpiError(
      "MPI_ERR_COUNT",
      `${op.name} cannot combine ${show(a)} of ${a.length} with ${show(b)} of ${b.length}`,
    );
  }
  op.check(input);
  op.combine(input, inout);
  return b;
}

function applyToLists(op: Operator, a: unknown[], b: unknown[]): unknown[] {
  if ((op === MINLOC || op === MAXLOC) && a.length === 2 && !Array.isArray(a[0])) {
    const [[mine, myIndex], [theirs, theirIndex]] = [a, b] as number[][];
    if (mine === theirs) return theirIndex < myIndex ? b : a;
    return mine < theirs === (op === MINLOC) ? a : b;
  }
  if (op.scalar === undefined && [...a, ...b].every((entry) => typeof entry === "number")) {
    return [...applyToArrays(op, Float64Array.from(a as number[]), Float64Array.from(b as number[]))];
  }
  return a.map((entry, i) => apply(op, entry, b[i]));
}

function applyToScalars(op: Operator, a: unknown, b: unknown): unknown {
  const scalar = op.scalar as (a: unknown, b: unknown) => unknown;
  const kind = typeof a;
  if (kind === "boolean" && typeof b === "boolean" && op.domain !== undefined) return Boolean(scalar(a, b));
  // Elsewhere, booleans count as 0 and 1.
  if (kind === "boolean" || typeof b === "boolean") return applyToScalars(op, countOf(a), countOf(b));
  if (kind !== typeof b) throw unfit(op, a, b);
  if (kind === "number" && op.domain === "integers") {
    if (!Number.isInteger(a) || !Number.isInteger(b)) throw unfit(op, a, b);
    // JavaScript's operators would cut numbers to 32 bits.
    return Number(scalar(BigInt(a as number), BigInt(b as number)));
  }
  if (kind === "number" || kind === "bigint") return scalar(a, b);
  if (kind === "string" && op.domain === undefined && op.name !== "PROD") return scalar(a, b);
  throw unfit(op, a, b);
}

function countOf(value: unknown): unknown {
  return typeof value === "boolean" ? Number(value) : value;
}

function unfit(op: Operator, a: unknown, b: unknown): MpiError {
  const fix = op === MINLOC || op === MAXLOC ? "pass [value, index] pairs" : "pass a function (a, b) => c as the op";
  return new MpiError("MPI_ERR_OP", `${op.name} cannot combine ${show(a)} with ${show(b)}; ${fix}`);
}
