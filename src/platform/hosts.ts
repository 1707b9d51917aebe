import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { type Block, blockAt } from "./blocks.ts";
import { MAX_HOSTS } from "./limits.ts";
import type { NameSeries } from "./name-series.ts";
import type { HostSpec } from "./platform.ts";
import type { Zone } from "./routing/zone.ts";
import { SeriesIndex } from "./series-index.ts";

export interface HostBlock extends Block {
  readonly names: string | NameSeries;
  readonly spec: HostSpec;
  readonly zone: Zone;
}

/** All hosts, in the order of their declaration; a cluster takes one entry. */
export class HostTable {
  readonly blocks: HostBlock[] = [];
  count: number = 0;
  private readonly singles: Map<string, number> = new Map();
  /** Each series by the number of its first host. */
  readonly series: SeriesIndex<number> = new SeriesIndex();
  /** Hosts that differ from the rest of their block. */
  private readonly amended: Map<number, HostSpec> = new Map();

  /** Gives the number of the first new host. The names must be free. */
  add(names: string | NameSeries, spec: HostSpec, zone: Zone): number {
    const first = this.count;
    const count = typeof names === "string" ? 1 : names.count;
    if (first + count > MAX_HOSTS) {
      throw new InputError(`${formatCount(first + count)} hosts are over the limit of ${formatCount(MAX_HOSTS)}`, {
        fix: "Shorten the radical.",
      });
    }
    if (typeof names === "string") this.singles.set(names, first);
    else this.series.add(names, first);
    this.blocks.push({ first, count, names, spec, zone });
    this.count += count;
    return first;
  }

  amend(host: number, changes: Partial<HostSpec>): void {
    this.amended.set(host, { ...this.spec(host), ...changes });
  }

  spec(host: number): HostSpec {
    return (this.amended.size > 0 ? this.amended.get(host) : undefined) ?? blockAt(this.blocks, host).spec;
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
    const found = this.series.find(name);
    return found && found[0] + found[1];
  }

  /** Candidates for "did you mean". */
  namesLike(name: string): string[] {
    return this.blocks.flatMap(({ names }) => (typeof names === "string" ? names : names.namesLike(name)));
  }
}
