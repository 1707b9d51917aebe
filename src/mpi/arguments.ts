import { MpiError } from "./errors.ts";

export const MAX_TAG: number = 2 ** 31 - 1;

/** A short description of what the program passed, for an error message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "symbol") return value.description ?? "a symbol";
  if (typeof value === "function") return value.name ? `the function ${value.name}` : "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `a plain array of length ${value.length}`;
  if (value instanceof Promise) return "a promise (is an await missing?)";
  const type = value.constructor?.name ?? "Object";
  return type === "Object" ? "an object" : `${/^[AEIO]/.test(type) ? "an" : "a"} ${type}`;
}

/** The error for an argument that is not what it must be. */
export function invalid(code: string, what: string, value: unknown, valid: string): MpiError {
  return new MpiError(code, `${what} is ${show(value)}, but must be ${valid}`);
}

/** Whether `value` is one of 0 to `limit` - 1. */
export function isIndex(value: number, limit: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < limit;
}

export function checkCount(value: number, what: string, code: string = "MPI_ERR_COUNT"): number {
  if (!Number.isSafeInteger(value) || value < 0) throw invalid(code, what, value, "a whole number, 0 or more");
  return value;
}

export function checkInteger(value: number, what: string, code: string = "MPI_ERR_ARG"): number {
  if (!Number.isSafeInteger(value)) throw invalid(code, what, value, "a whole number");
  return value;
}

export function checkAmount(value: number, what: string): number {
  if (!Number.isFinite(value) || value < 0) throw invalid("MPI_ERR_ARG", what, value, "a finite number, 0 or more");
  return value;
}

/** Checks that `list` is an array, plain or typed, and if `length` is given, that it has one entry for each `unit`. */
export function checkList(list: ArrayLike<unknown>, what: string, length?: number, unit: string = "rank"): void {
  if (typeof list !== "object" || typeof list?.length !== "number")
    throw invalid("MPI_ERR_ARG", what, list, "an array");
  if (length !== undefined && list.length !== length) {
    throw new MpiError(
      "MPI_ERR_ARG",
      `${what} has length ${list.length}, but must have ${length}: one for each ${unit}`,
    );
  }
}

/** A checked copy of `counts`, so that the program may go on to change its own. */
export function copyCounts(counts: ArrayLike<number>, what: string, length?: number, unit?: string): number[] {
  checkList(counts, what, length, unit);
  const copy = Array.from(counts);
  const bad = copy.findIndex((count) => !Number.isSafeInteger(count) || count < 0);
  if (bad >= 0) checkCount(copy[bad], `${what}[${bad}]`);
  return copy;
}

export function describeRanks(size: number): string {
  return size === 1 ? "0, the communicator's only rank" : `one of the communicator's ranks, 0 to ${size - 1}`;
}

export function checkRoot(root: number, size: number): void {
  if (!isIndex(root, size)) throw invalid("MPI_ERR_ROOT", "the root", root, describeRanks(size));
}

/** Makes the message of an MpiError begin with the call's name. */
export function blame(name: string, error: unknown): unknown {
  if (!(error instanceof MpiError) || error.message.startsWith(`${name} `)) return error;
  return new MpiError(error.code, `${name}: ${error.message}`, error.site);
}
