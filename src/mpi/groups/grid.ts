import { checkCount, checkInteger, checkList, copyCounts, invalid, isIndex } from "../arguments.ts";
import { PROC_NULL } from "../constants.ts";
import { MpiError } from "../errors.ts";

function productOf(factors: readonly number[]): number {
  return factors.reduce((product, factor) => product * factor, 1);
}

/** A Cartesian topology, whose cells are numbered in row-major order. */
export class Grid {
  readonly dims: readonly number[];
  readonly periods: readonly boolean[];

  constructor(dims: ArrayLike<number>, periods?: ArrayLike<boolean>) {
    checkList(dims, "dims");
    if (periods !== undefined) checkList(periods, "periods", dims.length, "dimension");
    this.dims = Object.freeze(Array.from(dims));
    this.periods = Object.freeze(this.dims.map((_, axis) => Boolean(periods?.[axis])));
    const bad = this.dims.findIndex((length) => !Number.isInteger(length) || length < 1);
    if (bad >= 0) throw invalid("MPI_ERR_DIMS", `dims[${bad}]`, dims[bad], "a whole number, 1 or more");
  }

  get size(): number {
    return productOf(this.dims);
  }

  coords(rank: number): number[] {
    const { size } = this;
    if (!isIndex(rank, size)) throw invalid("MPI_ERR_RANK", "coords: the rank", rank, `one of 0 to ${size - 1}`);
    let step = size;
    return this.dims.map((length) => {
      step /= length;
      return Math.floor(rank / step) % length;
    });
  }

  rankOf(coords: ArrayLike<number>): number {
    checkList(coords, "rankOf: coords", this.dims.length, "dimension");
    const rank = this.locate(Array.from(coords, (coordinate) => checkInteger(coordinate, "rankOf: a coordinate")));
    if (rank !== PROC_NULL) return rank;
    const outside = `[${Array.from(coords).join(", ")}] lies outside the ${this.dims.join(" x ")} grid`;
    throw new MpiError("MPI_ERR_ARG", `rankOf: ${outside}, in a dimension that is not periodic`);
  }

  shift(rank: number, axis: number, distance: number): { source: number; dest: number } {
    if (!isIndex(axis, this.dims.length)) {
      throw invalid("MPI_ERR_DIMS", "shift: the dimension", axis, `a whole number below ${this.dims.length}`);
    }
    checkInteger(distance, "shift: the distance");
    const here = this.coords(rank);
    const away = (steps: number): number => this.locate(here.with(axis, here[axis] + steps));
    return { source: away(-distance), dest: away(distance) };
  }

  /** The grid of the kept dimensions, and which of its copies holds `rank`. */
  slice(rank: number, keep: ArrayLike<boolean>): { grid: Grid; index: number } {
    checkList(keep, "keep", this.dims.length, "dimension");
    const kept = (_: unknown, axis: number): boolean => Boolean(keep[axis]);
    const corner = this.coords(rank).map((coordinate, axis) => (keep[axis] ? 0 : coordinate));
    return { grid: new Grid(this.dims.filter(kept), this.periods.filter(kept)), index: this.locate(corner) };
  }

  /** PROC_NULL off the edge. */
  private locate(coords: readonly number[]): number {
    let rank = 0;
    for (const [axis, length] of this.dims.entries()) {
      if (!this.periods[axis] && !isIndex(coords[axis], length)) return PROC_NULL;
      rank = rank * length + (((coords[axis] % length) + length) % length);
    }
    return rank;
  }
}

function divisorsOf(size: number): number[] {
  const [small, large]: number[][] = [[], []];
  for (let divisor = 1; divisor * divisor <= size; divisor++) {
    if (size % divisor !== 0) continue;
    small.push(divisor);
    if (divisor * divisor < size) large.push(size / divisor);
  }
  return small.concat(large.reverse());
}

/** `count` descending factors of `size`, none above `limit`, each as small as the ones before it allow. */
function balance(size: number, count: number, limit: number, divisors: readonly number[]): number[] | undefined {
  if (size === 1) return new Array(count).fill(1);
  for (const factor of divisors) {
    if (factor > limit) break;
    if (size % factor !== 0 || factor ** count < size) continue;
    const rest = balance(size / factor, count - 1, factor, divisors);
    if (rest !== undefined) return [factor, ...rest];
  }
  return undefined;
}

/**
 * The most even grid of `size` ranks, longest side first. `dimensions` is their number; or, as in MPI, a list in which
 * the zeros are to be filled in.
 */
export function dimsCreate(size: number, dimensions: number | readonly number[]): number[] {
  if (!isIndex(size - 1, 2 ** 31))
    throw invalid("MPI_ERR_DIMS", "dimsCreate: the size", size, "a number of ranks, 1 or more");
  const given: number[] =
    typeof dimensions === "number"
      ? new Array(checkCount(dimensions, "dimsCreate: the number of dimensions", "MPI_ERR_DIMS")).fill(0)
      : copyCounts(dimensions, "dimsCreate: dims");
  const fixed = given.filter((length) => length > 0);
  const rest = size / productOf(fixed);
  const free = Number.isInteger(rest) && balance(rest, given.length - fixed.length, rest, divisorsOf(rest));
  if (!free)
    throw new MpiError("MPI_ERR_DIMS", `dimsCreate: no grid of the form [${given.join(", ")}] has ${size} ranks`);
  return given.map((length) => length || (free.shift() as number));
}
