import { Alarm } from "../../kernel/clock.ts";
import { isOff, nextFailure, type Outage, offSince } from "../../models/profile.ts";
import { MpiError } from "../../mpi/errors.ts";
import type { Call } from "../../mpi/operation.ts";
import type { Profile } from "../../platform/platform.ts";
import { significant } from "../../support/format.ts";
import type { Simulation } from "./simulation.ts";

export function outageError({ kind, name, time }: Outage, call: Call): MpiError {
  const code = kind === "host" ? "MPI_ERR_PROC_FAILED" : "MPI_ERR_OTHER";
  return new MpiError(code, `${call.name}: ${kind} "${name}" failed at ${significant(time, 9)} s`, call.site);
}

/** Plays the state profiles of the hosts in use. */
export class HostFailures {
  private readonly simulation: Simulation;
  /** Hosts whose next failure is not on the clock. A failure leaves it off, or it would hide a deadlock for ever. */
  private unarmed: number[];

  /** Undefined when no host in use can fail. */
  static of(simulation: Simulation): HostFailures | undefined {
    const hosts = simulation.placement.filter((host) => simulation.platform.host(host).stateProfile !== undefined);
    return hosts.length > 0 ? new HostFailures(simulation, [...new Set(hosts)]) : undefined;
  }

  private constructor(simulation: Simulation, hosts: number[]) {
    this.simulation = simulation;
    this.unarmed = hosts;
  }

  /** Why a rank's host is off now, if it is. Whoever asks is about to depend on hosts, so failures are due again. */
  outageOf(rank: number): Outage | undefined {
    const { clock, platform, placement } = this.simulation;
    this.arm();
    const state = platform.host(placement[rank]).stateProfile;
    if (!state || !isOff(state, clock.now)) return undefined;
    return { kind: "host", name: platform.hostName(placement[rank]), time: offSince(state, clock.now) };
  }

  private arm(): void {
    const { clock, platform } = this.simulation;
    for (const host of this.unarmed.splice(0)) {
      const time = nextFailure(platform.host(host).stateProfile as Profile, clock.now);
      clock.schedule(new Alarm(() => this.fail(host, time)), time);
    }
  }

  private fail(host: number, time: number): void {
    const { clock, platform, ranks, transport } = this.simulation;
    const outage: Outage = { kind: "host", name: platform.hostName(host), time };
    clock.now = Math.max(clock.now, time);
    this.unarmed.push(host);
    transport.failHost(host, outage);
    for (const rank of ranks) if (rank.host === host) rank.loseHost(outage);
  }
}
