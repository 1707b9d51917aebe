export const EXIT_INCOMPLETE = 3;

export type Halt = "timeout" | "interrupt";
const HALTS: readonly (Halt | undefined)[] = [undefined, "timeout", "interrupt"];

const [HALT, EXECUTIONS, BEATS, RANK, SITE, CELLS] = [0, 1, 2, 3, 4, 5];

/** The memory that the searching thread shares with its supervisor, which can read it even while a rank never yields. */
export class Board {
  readonly cells: Int32Array;

  constructor(cells: Int32Array = new Int32Array(new SharedArrayBuffer(CELLS * Int32Array.BYTES_PER_ELEMENT))) {
    this.cells = cells;
  }

  get halt(): Halt | undefined {
    return HALTS[Atomics.load(this.cells, HALT)];
  }
  get executions(): number {
    return this.cells[EXECUTIONS];
  }
  /** Changes with every turn and MPI call. It is 0 until the first rank starts. */
  get beats(): number {
    return this.cells[BEATS];
  }
  get rank(): number {
    return this.cells[RANK];
  }
  /** Of that rank's last MPI call. */
  get site(): number {
    return this.cells[SITE];
  }

  /** The first reason stands. */
  askToHalt(reason: Halt): void {
    Atomics.compareExchange(this.cells, HALT, 0, HALTS.indexOf(reason));
  }

  noteExecutions(count: number): void {
    this.cells[EXECUTIONS] = count;
  }

  beat(rank: number, site: number): void {
    this.cells[BEATS]++;
    this.cells[RANK] = rank;
    this.cells[SITE] = site;
  }
}

export function describeHalt(halt: Halt | undefined, timeout: number | undefined): string {
  return halt === "timeout" ? `--timeout ${timeout} s ran out` : "interrupted";
}
