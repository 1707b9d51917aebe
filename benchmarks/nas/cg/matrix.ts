import { sharedMalloc } from "smpi";
import { Random, SEED } from "../common/random.ts";
import type { Problem } from "./classes.ts";
import type { Range } from "./grid.ts";

/** The weights of the outer products fall from 1 to this, which bounds the smallest eigenvalue. */
const RCOND = 0.1;

/** Compressed rows: row i has the entries from `starts[i]` up to `starts[i + 1]`. */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** result = matrix · vector */
export function multiply(result: Float64Array, { starts, columns, values }: SparseMatrix, vector: Float64Array): void {
  for (let row = 0; row < result.length; row++) {
    const end = starts[row + 1];
    let sum = 0;
    for (let k = starts[row]; k < end; k++) sum += values[k] * vector[columns[k]];
    result[row] = sum;
  }
}

/** The n random sparse vectors, a row each. Vector i always has 0.5 at position i. */
function drawVectors({ n, nonzeros }: Problem): SparseMatrix {
  const starts = new Int32Array(n + 1);
  const columns = new Int32Array(n * (nonzeros + 1));
  const values = new Float64Array(columns.length);
  const lastUser = new Int32Array(n).fill(-1);
  const positions = 2 ** Math.ceil(Math.log2(n));
  const random = new Random(SEED, 1);
  let end = 0;
  for (let i = 0; i < n; i++) {
    while (end < starts[i] + nonzeros) {
      const value = random.next();
      const position = Math.floor(random.next() * positions);
      if (position >= n || lastUser[position] === i) continue;
      lastUser[position] = i;
      columns[end] = position;
      values[end++] = position === i ? 0.5 : value;
    }
    if (lastUser[i] !== i) {
      columns[end] = i;
      values[end++] = 0.5;
    }
    starts[i + 1] = end;
  }
  return { starts, columns, values };
}

/** Turns the rows' lengths, stored one place late, into their starts. Returns the total. */
function sumLengths(starts: Int32Array): number {
  for (let row = 1; row < starts.length; row++) starts[row] += starts[row - 1];
  return starts[starts.length - 1];
}

/** Some columns of a matrix, as the rows of a new one. */
function transpose(matrix: SparseMatrix, { first, length }: Range): SparseMatrix {
  const starts = new Int32Array(length + 1);
  const entries = matrix.starts[matrix.starts.length - 1];
  for (let k = 0; k < entries; k++) {
    const column = matrix.columns[k] - first;
    if (column >= 0 && column < length) starts[column + 1]++;
  }
  const columns = new Int32Array(sumLengths(starts));
  const values = new Float64Array(columns.length);
  const next = starts.slice();
  for (let k = 0, row = 0; k < entries; k++) {
    while (k === matrix.starts[row + 1]) row++;
    const column = matrix.columns[k] - first;
    if (column < 0 || column >= length) continue;
    columns[next[column]] = row;
    values[next[column]++] = matrix.values[k];
  }
  return { starts, columns, values };
}

/** Takes one term of an entry of the block. Terms come column by column, and an entry may have several. */
type TermVisitor = (row: number, column: number, term: number) => void;

/** The terms of a block of Σ wᵢ·vᵢ·vᵢᵀ + (RCOND − shift)·I, where the vᵢ are the random vectors. */
function termsOf(problem: Problem, rows: Range, columns: Range): (visit: TermVisitor) => void {
  const vectors = drawVectors(problem);
  const byColumn = transpose(vectors, columns);
  const byVector = transpose(transpose(vectors, rows), { first: 0, length: problem.n });
  return (visit: TermVisitor): void => {
    for (let column = 0; column < columns.length; column++) {
      for (let k = byColumn.starts[column]; k < byColumn.starts[column + 1]; k++) {
        const i = byColumn.columns[k];
        const factor = RCOND ** (i / problem.n) * byColumn.values[k];
        for (let l = byVector.starts[i]; l < byVector.starts[i + 1]; l++) {
          visit(byVector.columns[l], column, factor * byVector.values[l]);
        }
      }
      const diagonal = columns.first + column - rows.first;
      if (diagonal >= 0 && diagonal < rows.length) visit(diagonal, column, RCOND - problem.shift);
    }
  };
}

/** One block of the benchmark's matrix. Folding shares its values only: the rest are indices. */
export function buildBlock(problem: Problem, rows: Range, columnRange: Range, fold: boolean): SparseMatrix {
  const forEachTerm = termsOf(problem, rows, columnRange);
  const starts = new Int32Array(rows.length + 1);
  const lastColumn = new Int32Array(rows.length).fill(-1);
  forEachTerm((row, column) => {
    if (lastColumn[row] !== column) starts[row + 1]++;
    lastColumn[row] = column;
  });

  const columns = new Int32Array(sumLengths(starts));
  const values = fold ? sharedMalloc(Float64Array, columns.length) : new Float64Array(columns.length);
  const ends = starts.slice();
  lastColumn.fill(-1);
  forEachTerm((row, column, term) => {
    if (lastColumn[row] === column) {
      values[ends[row] - 1] += term;
      return;
    }
    lastColumn[row] = columns[ends[row]] = column;
    values[ends[row]++] = term;
  });
  return { starts, columns, values };
}
