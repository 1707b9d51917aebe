// Under mpirun each rank has slots, numbered from 1. A slot's tasks and outcomes travel under its number as their tag.
import type { Comm } from "../../mpi/api/comm.ts";
import { LOCAL_POOL, runChild } from "./child.ts";
import { stopOnSignals } from "./stopper.ts";
import type { Outcome, Pool, Runner, Task } from "./task.ts";

const LEADER = 0;
/** Carries two messages to each rank: how many slots it has, and later that it must stop its runs. */
const CONTROL_TAG = 0;

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i + 1);
}

/** Rank 0's view of all ranks' slots, its own included. */
export class MpiPool implements Pool {
  private readonly world: Comm;
  private readonly others: readonly number[];
  private slots: readonly number[] | undefined = undefined;
  private stopping: Promise<unknown> | undefined = undefined;

  constructor(world: Comm) {
    this.world = world;
    this.others = upTo(world.size - 1);
  }

  async open(jobs: number | undefined, stop: AbortSignal): Promise<Runner[]> {
    const count = jobs ?? 1;
    const slots = await this.announce(count);
    stop.addEventListener("abort", () => this.stopRuns());
    const own = await LOCAL_POOL.open(count, stop);
    // Slot by slot, so that a few runs are spread over the ranks.
    return slots.flatMap((slot, i) => [own[i], ...this.others.map((rank) => this.runnerOn(rank, slot))]);
  }

  /** Lets the other ranks go, whether or not the pool was opened. */
  async close(): Promise<void> {
    const slots = this.slots ?? (await this.announce(0));
    await this.stopRuns();
    await Promise.all(slots.map((slot) => this.tellOthers(undefined, slot)));
  }

  private async announce(count: number): Promise<readonly number[]> {
    this.slots = upTo(count);
    await this.tellOthers(count, CONTROL_TAG);
    return this.slots;
  }

  private stopRuns(): Promise<unknown> {
    this.stopping ??= this.tellOthers(undefined, CONTROL_TAG);
    return this.stopping;
  }

  private tellOthers(value: unknown, tag: number): Promise<unknown> {
    return Promise.all(this.others.map((rank) => this.world.sendValue(value, rank, tag)));
  }

  private runnerOn(rank: number, slot: number): Runner {
    return async (task: Task): Promise<Outcome> => {
      await this.world.sendValue(task, rank, slot);
      return (await this.world.recvValue<Outcome>(rank, slot)).value;
    };
  }
}

/** What every rank but 0 does: it makes the runs that it is sent. */
export async function serve(world: Comm): Promise<void> {
  const receive = async <T>(tag: number): Promise<T> => (await world.recvValue<T>(LEADER, tag)).value;
  const stopper = stopOnSignals();
  const serveSlot = async (slot: number): Promise<void> => {
    for (let task = await receive<Task | undefined>(slot); task; task = await receive<Task | undefined>(slot)) {
      await world.sendValue(await runChild(task, stopper.signal), LEADER, slot);
    }
  };
  const slots = upTo(await receive<number>(CONTROL_TAG));
  await Promise.all([receive(CONTROL_TAG).then(() => stopper.abort()), ...slots.map(serveSlot)]);
}
