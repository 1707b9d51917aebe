import type { ClockEvent } from "../kernel/clock.ts";
import { Flow } from "../kernel/flows.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { HostSpec, Platform } from "../platform/platform.ts";
import { nextChange, valueAt } from "./profile.ts";
import { Watch } from "./watch.ts";

/** A host whose computations can slow each other, or whose speed changes. */
class SharedHost {
  readonly kernel: Kernel;
  private readonly spec: HostSpec;
  private readonly cores: number;
  private readonly uses: Float64Array;
  private readonly watch: Watch<Computation>;
  private readonly spare: Computation[] = [];

  constructor(kernel: Kernel, spec: HostSpec) {
    this.kernel = kernel;
    this.spec = spec;
    this.cores = kernel.solver.resources.create(spec.speed * spec.cores);
    this.uses = Float64Array.of(this.cores, 1);
    this.watch = new Watch<Computation>(kernel.clock, [spec.speedProfile], (running) => this.changeSpeed(running));
  }

  start(flops: number, done: ClockEvent): Computation {
    const computation = this.spare.pop() ?? new Computation(this, done);
    computation.done = done;
    this.kernel.solver.flows.remaining[computation.row] = flops;
    if (this.spec.speedProfile !== undefined) this.watch.add(computation);
    this.run(computation);
    return computation;
  }

  stop(computation: Computation): void {
    this.kernel.solver.remove(computation);
    if (this.spec.speedProfile !== undefined) this.watch.delete(computation);
    this.spare.push(computation);
  }

  private run(computation: Computation): void {
    const { solver, clock } = this.kernel;
    const bound = speedAt(this.spec, clock.now);
    solver.flows.prepare(computation.row, { uses: this.uses, first: 0, count: 1, share: 1, bound });
    solver.add(computation);
  }

  private changeSpeed(running: Computation[]): void {
    const { solver, clock } = this.kernel;
    solver.setCapacity(this.cores, speedAt(this.spec, clock.now) * this.spec.cores);
    for (const computation of running) {
      solver.remove(computation);
      this.run(computation);
    }
  }
}

export class Computation extends Flow {
  done: ClockEvent;
  private readonly host: SharedHost;

  constructor(host: SharedHost, done: ClockEvent) {
    super(host.kernel.solver.flows);
    this.host = host;
    this.done = done;
  }

  stop(): void {
    this.host.stop(this);
  }

  fire(): void {
    this.stop();
    this.done.fire();
  }
}

function speedAt({ speed, speedProfile }: HostSpec, time: number): number {
  return speed * valueAt(speedProfile, time, 1);
}

/** The hosts' processors: `speed × cores` flops a second, shared equally, and at most one core to a computation. */
export class Processors {
  private readonly kernel: Kernel;
  private readonly platform: Platform;
  /** By host. */
  private readonly rankCounts: Int32Array;
  private readonly shared: Map<number, SharedHost> = new Map();

  constructor(kernel: Kernel, platform: Platform, placement: Int32Array) {
    this.kernel = kernel;
    this.platform = platform;
    this.rankCounts = new Int32Array(platform.hostCount);
    for (let rank = 0; rank < placement.length; rank++) this.rankCounts[placement[rank]]++;
  }

  /** Fires `done` once the flops are computed. With a core to itself at a steady speed, that is just an alarm. */
  run(host: number, flops: number, done: ClockEvent): Computation | undefined {
    const { clock } = this.kernel;
    const spec = this.platform.host(host);
    if (this.rankCounts[host] <= spec.cores && spec.speedProfile === undefined) {
      clock.schedule(done, clock.now + flops / spec.speed);
      return undefined;
    }
    let shared = this.shared.get(host);
    if (shared === undefined) {
      shared = new SharedHost(this.kernel, spec);
      this.shared.set(host, shared);
    }
    return shared.start(flops, done);
  }

  /** When flops begun at `start` end if they have a core to themselves. */
  earliestEnd(host: number, flops: number, start: number): number {
    const spec = this.platform.host(host);
    for (let time = start, left = flops; ; ) {
      const speed = speedAt(spec, time);
      const change = nextChange(spec.speedProfile, time);
      if (time + left / speed <= change) return time + left / speed;
      left -= speed * (change - time);
      time = change;
    }
  }
}
