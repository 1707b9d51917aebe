import type { Chart } from "../../src/plot/chart.ts";

export interface Findings {
  readonly chart: Chart;
  /** The figures to print: a row of headings, then the data. */
  readonly table: readonly (readonly string[])[];
  /** Whether each target that the experiment measures was met. */
  readonly targets?: readonly Target[];
}

export interface Target {
  readonly goal: string;
  readonly measured: string;
  readonly met: boolean;
}

export type Experiment = () => Findings;
