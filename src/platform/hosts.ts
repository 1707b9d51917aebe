import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { type Block, blockAt } from "./blocks.ts";
import type { HostNames } from "./host-names.ts";
import { MAX_HOSTS } from "./limits.ts";
import type { HostSpec } from "./platform.ts";
import type { Zone } from "./routing/zone.ts";

export interface HostBlock extends Block {
  readonly names: string | HostNames;
  readonly spec: HostSpec;
  readonly zone: Zone;
}

interface Series {
  readonly first: number;
  readonly names: HostNames;
}

/** All hosts, in the order of their declaration; a cluster takes one entry. */
export class HostTable {
  readonly blocks: HostBlock[] = [];
  count: number = 0;
  private readonly singles: Map<string, number> = new Map();
  private readonly seriesByPrefix: Map<string, Series[]> = new Map();
  private readonly prefixLengths: Set<number> = new Set();
  /** Hosts that differ from the rest of their block. */
  private readonly amended: Map<number, HostSpec> = new Map();

  /** Gives the number of the first new host. The names must be free. */
  add(names: string | HostNames, spec: HostSpec, zone: Zone): number {
    const first = this.count;
    const count = typeof names === "string" ? 1 : names.count;
    if (first + count > MAX_HOSTS) {
      throw new InputError(`${formatCount(first + count)} hosts are over the limit of ${formatCount(MAX_HOSTS)}`, {
        fix: "Shorten the radical.",
      });
    }
    if (typeof names === "string") this.singles.set(names, first);
    else {
      this.seriesByPrefix.set(names.prefix, [...(this.seriesByPrefix.get(names.prefix) ?? []), { first, names }]);
      this.prefixLengths.add(names.prefix.length);
    }
    this.blocks.push({ first, count, names, spec, zone });
    this.count += count;
    return first;
  }

  amend(host: number, changes: Partial<HostSpec>): void {
    this.amended.set(host, { ...this.spec(host), ...changes });
  }

  spec(host: number): HostSpec {
    return this.amended.get(host) ?? blockAt(this.blocks, host).spec;
  }

  zone(host: number): Zone {
    return blockAt(this.blocks, host).zone;
  }

  name(host: number): string {
    const { names, first } = blockAt(this.blocks, host);
    return typeof names === "string" ? names : names.nameAt(host - first);
  }

  find(name: string): number | undefined {
    const single = this.singles.get(name);
    if (single !== undefined) return single;
    for (const length of this.prefixLengths) {
      for (const { first, names } of this.seriesByPrefix.get(name.slice(0, length)) ?? []) {
        const index = names.indexOf(name);
        if (index !== undefined) return first + index;
      }
    }
    return undefined;
  }

  /** The name of a host that is also one of `names`. */
  firstAmong(names: HostNames): string | undefined {
    for (const { names: taken } of this.blocks) {
      if (typeof taken !== "string") {
        const shared = names.sharedName(taken);
        if (shared !== undefined) return shared;
      } else if (names.indexOf(taken) !== undefined) return taken;
    }
    return undefined;
  }

  /** Candidates for "did you mean". */
  namesLike(name: string): string[] {
    return this.blocks.flatMap(({ names }) => (typeof names === "string" ? names : names.namesLike(name)));
  }
}
