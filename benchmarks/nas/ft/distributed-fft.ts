import { type Sampling, sampleLocal, sharedMalloc } from "smpi";
import { type Run, samplingOf } from "../common/command-line.ts";
import type { Problem } from "./classes.ts";
import { Fft } from "./fft.ts";
import { type Layout, strideOf } from "./layout.ts";

const [X, Y, Z]: readonly number[] = [0, 1, 2];

/** Transposes a matrix of `columns` columns, whose cells are runs of `run` reals. */
function transposeRuns(result: Float64Array, source: Float64Array, columns: number, run: number): void {
  const rows = source.length / (columns * run);
  let from = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const start = (column * rows + row) * run;
      for (let to = start; to < start + run; to++) result[to] = source[from++];
    }
  }
}

/** The 3-D transform: one along each axis, with the grid redistributed in between. */
export class DistributedFft {
  private readonly layout: Layout;
  private readonly ffts: readonly Fft[];
  private readonly spare: Float64Array;
  private readonly sampling: Sampling | undefined;

  constructor(layout: Layout, run: Run<Problem>) {
    const { size, checksums } = run.problem;
    this.layout = layout;
    this.ffts = size.map((n) => new Fft(n));
    this.spare = run.fold ? sharedMalloc(Float64Array, 2 * layout.points) : new Float64Array(2 * layout.points);
    // Two forward transforms, and a backward one for each checksum.
    this.sampling = samplingOf(run, size.length * (2 + checksums.length));
  }

  async forward(spectrum: Float64Array, field: Float64Array): Promise<void> {
    this.transform(spectrum, field, X, 1);
    this.transform(spectrum, await this.redistribute(spectrum, X, Y), Y, 1);
    this.transform(spectrum, await this.redistribute(spectrum, Y, Z), Z, 1);
  }

  async backward(field: Float64Array, spectrum: Float64Array): Promise<void> {
    this.transform(field, spectrum, Z, -1);
    this.transform(field, await this.redistribute(field, Z, Y), Y, -1);
    this.transform(field, await this.redistribute(field, Y, X), X, -1);
  }

  private transform(result: Float64Array, source: Float64Array, axis: number, sign: number): void {
    const compute = (): void =>
      this.ffts[axis].transform(result, source, strideOf(this.layout.boxes[axis], axis), sign);
    if (this.sampling) sampleLocal(this.sampling, compute);
    else compute();
  }

  /** Cuts the axis that was whole, to make another whole. Spoils `data`, and returns the array with the points. */
  private async redistribute(data: Float64Array, whole: number, next: number): Promise<Float64Array> {
    const { layout, spare } = this;
    const team = layout.teams[Math.min(whole, next)];
    if (team.size === 1) return data;
    // With everything up to a whole axis as one row, each rank of the team gets, or gives, one run of every row.
    const rowOut = strideOf(layout.boxes[whole], whole + 1);
    const rowIn = strideOf(layout.boxes[next], next + 1);
    transposeRuns(spare, data, team.size, rowOut / team.size);
    await team.alltoall(spare, data);
    transposeRuns(spare, data, data.length / rowIn, rowIn / team.size);
    return spare;
  }
}
