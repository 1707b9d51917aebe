import { afterComputing } from "./special-waits.ts";
import type { Wait } from "./wait.ts";

/** When each blocked call began. Only listeners want to know, so the calls themselves do not carry it. */
export class WaitStarts {
  private readonly starts: Map<Wait, number> = new Map();

  note(wait: Wait): void {
    if (wait.conclude === afterComputing) return;
    const { owner } = wait;
    owner.afterWork(() => this.starts.set(wait, owner.simulation.clock.now));
  }

  report(wait: Wait): void {
    const start = this.starts.get(wait);
    const { rank, simulation } = wait.owner;
    if (wait.conclude === afterComputing) simulation.listener?.computeReturned(rank, wait.call);
    if (start === undefined) return;
    this.starts.delete(wait);
    simulation.listener?.waited(rank, wait.call, wait.reported, start, simulation.clock.now);
  }
}
