import type { Simulation } from "../simulator/simulation.ts";
import { type Block, runBlock, type Sampling } from "./blocks.ts";
import { steadyState } from "./series.ts";

interface Series {
  readonly times: number[];
  mean: number | undefined;
}

/** Decides which sampled blocks of a simulation run, and charges for those that do not. */
export class Sampler {
  private readonly simulation: Simulation;
  private readonly hostSpeed: () => number;
  private readonly series: Map<number, Series[]> = new Map();

  constructor(simulation: Simulation, hostSpeed: () => number) {
    this.simulation = simulation;
    this.hostSpeed = hostSpeed;
  }

  sample(macro: string, rank: number, sampling: Sampling, block: Block): void {
    const { job, scheduler } = this.simulation;
    const all = this.series.get(job.site) ?? [];
    this.series.set(job.site, all);
    const index = macro === "sampleLocal" ? rank : 0;
    all[index] ??= { times: [], mean: undefined };
    const series = all[index];
    if (series.mean !== undefined) {
      scheduler.timer.add(series.mean);
      return;
    }
    const before = scheduler.timer.read();
    runBlock(job, macro, job.site, block);
    if (series.times.push(scheduler.timer.read() - before) >= (sampling.iterations ?? 10))
      series.mean = steadyState(series.times).mean;
  }

  charge(macro: string, rank: number, amount: number): void {
    this.simulation.ranks[rank].charge(macro === "sampleFlops" ? amount : amount * this.hostSpeed());
  }
}
