import type { ClockEvent } from "../kernel/clock.ts";
import { Flow, Resource, Usage } from "../kernel/flow.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { HostSpec, Platform } from "../platform/platform.ts";
import { nextChange, valueAt } from "./profile.ts";
import { Watch } from "./watch.ts";

/** A host whose computations can slow each other, or whose speed changes. */
class SharedHost {
  readonly cores: Resource;
  readonly watch: Watch<Computation>;
  readonly kernel: Kernel;
  private readonly spec: HostSpec;

  constructor(kernel: Kernel, spec: HostSpec) {
    this.kernel = kernel;
    this.spec = spec;
    this.cores = new Resource(spec.speed * spec.cores);
    this.watch = new Watch<Computation>(kernel.clock, [spec.speedProfile], (running) => this.changeSpeed(running));
  }

  get speed(): number {
    return speedAt(this.spec, this.kernel.clock.now);
  }

  private changeSpeed(running: Computation[]): void {
    const { solver } = this.kernel;
    solver.setCapacity(this.cores, this.speed * this.spec.cores);
    for (const computation of running) {
      solver.remove(computation);
      computation.bound = this.speed;
      solver.add(computation);
    }
  }
}

export class Computation extends Flow {
  private readonly host: SharedHost;
  private readonly done: ClockEvent;

  constructor(host: SharedHost, flops: number, done: ClockEvent) {
    super();
    this.host = host;
    this.done = done;
    this.usages = new Usage(this, host.cores, 1);
    this.bound = host.speed;
    this.remaining = flops;
  }

  stop(): void {
    this.host.kernel.solver.remove(this);
    this.host.watch.delete(this);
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
    const { clock, solver } = this.kernel;
    const spec = this.platform.host(host);
    if (this.rankCounts[host] <= spec.cores && spec.speedProfile === undefined) {
      clock.schedule(done, clock.now + flops / spec.speed);
      return undefined;
    }
    let shared = this.shared.get(host);
    if (!shared) {
      shared = new SharedHost(this.kernel, spec);
      this.shared.set(host, shared);
    }
    const computation = new Computation(shared, flops, done);
    if (spec.speedProfile) shared.watch.add(computation);
    solver.add(computation);
    return computation;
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
