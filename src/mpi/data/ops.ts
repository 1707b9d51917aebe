import type { Reduction } from "../../../collectives/algorithm.ts";
import type { Op, OpOptions } from "../api/buffers.ts";
import { checkCount, invalid } from "../arguments.ts";
import { MpiError } from "../errors.ts";
import type { Span, TypedArray } from "../span.ts";
import { nameOf } from "./buffers.ts";

/** Stores `a[i + k] op b[j + k]` in `b[j + k]`, for each k below `length`. */
type Kernel = (a: TypedArray, i: number, b: TypedArray, j: number, length: number) => void;
/** Typed for numbers; where the operators allow, it also serves bigints. */
type Scalar = (a: number, b: number) => number;

interface Definition {
  readonly name: string;
  readonly kernel: Kernel;
  /** What the op does to two numbers or two bigints; ops on pairs and users' ops have none. */
  readonly scalar?: Scalar;
  readonly domain?: "integers" | "truth";
  readonly commutative?: boolean;
  readonly grain?: number;
}

export const USER_OP = "a user op";

export class Operator implements Op, Reduction {
  readonly name: string;
  readonly commutative: boolean;
  readonly grain: number;
  readonly scalar: Scalar | undefined;
  readonly domain: Definition["domain"];
  private readonly kernel: Kernel;

  constructor({ name, kernel, scalar, domain, commutative = true, grain = 1 }: Definition) {
    this.name = name;
    this.commutative = commutative;
    this.grain = grain;
    this.scalar = scalar;
    this.domain = domain;
    this.kernel = kernel;
  }

  combine(input: Span, inout: Span): void {
    if (input.array === null || inout.array === null || input.length === 0) return;
    this.kernel(input.array, input.offset, inout.array, inout.offset, input.length);
  }

  /** Throws unless MPI defines this op on such data. */
  check({ type, length }: Span): void {
    if (this.domain !== undefined && (type === Float64Array || type === Float32Array)) {
      throw new MpiError("MPI_ERR_OP", `${this.name} is defined on integer arrays, not on a ${nameOf(type)}`);
    }
    if (this.grain !== 1 && this.grain !== Infinity && length % this.grain !== 0) {
      const unit = this.name === USER_OP ? `groups of ${this.grain} elements` : "pairs of a value and an index";
      throw new MpiError("MPI_ERR_COUNT", `${this.name} works on ${unit}, but the count is ${length}`);
    }
  }
}

export function operatorOf(op: unknown): Operator {
  if (op instanceof Operator) return op;
  throw invalid("MPI_ERR_OP", "the op", op, "a predefined one such as SUM, or made by createOp");
}

function elementwise(scalar: Scalar): Kernel {
  return (a, i, b, j, length) => {
    for (let k = 0; k < length; k++) b[j + k] = scalar(a[i + k] as number, b[j + k] as number);
  };
}

function predefined(name: string, scalar: Scalar, more: Partial<Definition> = {}): Op {
  return new Operator({ name, scalar, kernel: elementwise(scalar), ...more });
}

/** The commonest op has its own loop, which the JIT specialises. */
const add: Kernel = (a, i, b, j, length) => {
  for (let k = 0; k < length; k++) (b[j + k] as number) += a[i + k] as number;
};

const product: Scalar = (a, b) => a * b;
const multiplyPlainly: Kernel = elementwise(product);
const multiplyWords: Kernel = elementwise(Math.imul);

/** The product of two 32-bit integers can pass 2^53, where a double would lose the low bits. */
const multiply: Kernel = (a, i, b, j, length) => {
  (b instanceof Int32Array || b instanceof Uint32Array ? multiplyWords : multiplyPlainly)(a, i, b, j, length);
};

function logical(name: string, holds: (a: boolean, b: boolean) => boolean): Op {
  const scalar: Scalar = (a, b) => (typeof a === "bigint" ? BigInt : Number)(holds(Boolean(a), Boolean(b))) as number;
  return predefined(name, scalar, { domain: "truth" });
}

function located(name: string, beats: (a: number, b: number) => boolean): Op {
  const kernel: Kernel = (a, i, b, j, length) => {
    for (let k = 0; k < length; k += 2) {
      const [mine, theirs] = [a[i + k] as number, b[j + k] as number];
      if (beats(mine, theirs) || (mine === theirs && a[i + k + 1] < b[j + k + 1])) {
        b[j + k] = mine;
        b[j + k + 1] = a[i + k + 1];
      }
    }
  };
  return new Operator({ name, kernel, grain: 2 });
}

export const SUM: Op = predefined("SUM", (a, b) => a + b, { kernel: add });
export const PROD: Op = predefined("PROD", product, { kernel: multiply });
/** The least; NaN if any is. */
export const MIN: Op = predefined("MIN", (a, b) => (a < b || Number.isNaN(a) ? a : b));
/** The greatest; NaN if any is. */
export const MAX: Op = predefined("MAX", (a, b) => (a > b || Number.isNaN(a) ? a : b));
/** Logical and, on integers. */
export const LAND: Op = logical("LAND", (a, b) => a && b);
/** Logical or, on integers. */
export const LOR: Op = logical("LOR", (a, b) => a || b);
/** Logical exclusive or, on integers. */
export const LXOR: Op = logical("LXOR", (a, b) => a !== b);
/** Bitwise and, on integers. */
export const BAND: Op = predefined("BAND", (a, b) => a & b, { domain: "integers" });
/** Bitwise or, on integers. */
export const BOR: Op = predefined("BOR", (a, b) => a | b, { domain: "integers" });
/** Bitwise exclusive or, on integers. */
export const BXOR: Op = predefined("BXOR", (a, b) => a ^ b, { domain: "integers" });
/** Over pairs of elements, value then index: the least value, with the lowest index that has it. */
export const MINLOC: Op = located("MINLOC", (a, b) => a < b);
/** Over pairs of elements, value then index: the greatest value, with the lowest index that has it. */
export const MAXLOC: Op = located("MAXLOC", (a, b) => a > b);

/** What a collective fails with when the program's own op throws. */
export function opFailure(error: unknown): MpiError {
  if (error instanceof MpiError) return error;
  return Object.assign(new MpiError("MPI_ERR_OP", `the op threw ${error}`), { cause: error });
}

/**
 * An op of your own, which must be associative. `combine` stores `input op inout` in `inout`; `input` comes from the
 * lower ranks, unless the op is declared commutative.
 */
export function createOp<T extends TypedArray>(combine: (input: T, inout: T) => void, options: OpOptions = {}): Op {
  if (typeof combine !== "function") throw invalid("MPI_ERR_OP", "createOp's argument", combine, "a function");
  const { commutative = false, grain } = options;
  if (grain !== undefined && checkCount(grain, "the grain") === 0)
    throw invalid("MPI_ERR_ARG", "the grain", 0, "above 0");
  const kernel: Kernel = (a, i, b, j, length) => {
    try {
      combine(a.subarray(i, i + length) as T, b.subarray(j, j + length) as T);
    } catch (error) {
      throw opFailure(error);
    }
  };
  return new Operator({ name: USER_OP, kernel, commutative: Boolean(commutative), grain: grain ?? Infinity });
}
