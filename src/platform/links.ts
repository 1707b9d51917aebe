import { InputError } from "../support/errors.ts";
import { formatCount } from "../support/format.ts";
import { type Block, blockAt } from "./blocks.ts";
import { MAX_LINKS } from "./limits.ts";
import { NameSeries } from "./name-series.ts";
import type { LinkSpec } from "./platform.ts";
import { SeriesIndex } from "./series-index.ts";

/** A link as it is declared: SPLITDUPLEX is still one thing. */
export interface CableSpec extends Omit<LinkSpec, "sharing"> {
  readonly sharing: LinkSpec["sharing"] | "SPLITDUPLEX";
}

/** Routes and profiles can refer to those that are named after hosts, as a NameSeries. */
export interface CableNames {
  nameAt(index: number): string;
}

/** Alike cables with consecutive link numbers: two for each if they are split, else one that serves both ways. */
export class Cables {
  readonly first: number;
  readonly linksEach: number;

  constructor(first: number, linksEach: number) {
    this.first = first;
    this.linksEach = linksEach;
  }

  up(index: number): number {
    return this.first + index * this.linksEach;
  }

  down(index: number): number {
    return this.first + (index + 1) * this.linksEach - 1;
  }
}

interface LinkBlock extends Block {
  readonly cables: Cables;
  readonly names: CableNames;
  readonly spec: LinkSpec;
}

/** The link that a host uses to reach itself when the platform gives it none. */
export const DEFAULT_LOOPBACK = 0;

const HALF: RegExp = /^(.*)_(UP|DOWN)$/s;

/** Gives all specs one shape, since routing reads them for every message. */
function uniform({ bandwidth, latency, sharing, bandwidthProfile, latencyProfile, stateProfile }: LinkSpec): LinkSpec {
  return { bandwidth, latency, sharing, bandwidthProfile, latencyProfile, stateProfile };
}

/** All links; those of a cluster take an entry for each kind. */
export class LinkTable {
  count: number = 0;
  private readonly blocks: LinkBlock[] = [];
  private readonly singles: Map<string, Cables> = new Map();
  private readonly series: SeriesIndex<Cables> = new SeriesIndex();
  /** Links that differ from the rest of their block. */
  private readonly amended: Map<number, LinkSpec> = new Map();

  constructor() {
    this.addOne("__loopback__", { bandwidth: 10e9, latency: 0, sharing: "FATPIPE" });
  }

  addOne(name: string, spec: CableSpec): Cables {
    const names = spec.sharing === "SPLITDUPLEX" ? [name, `${name}_UP`, `${name}_DOWN`] : [name];
    const taken = names.find((each) => this.find(each));
    if (taken !== undefined) {
      throw new InputError(`duplicate id: there is already a link "${taken}"`, { fix: "Give each link its own id." });
    }
    const cables = this.addMany(1, spec, { nameAt: (): string => name });
    this.singles.set(name, cables);
    return cables;
  }

  addMany(cableCount: number, spec: CableSpec, names: CableNames): Cables {
    const cables = new Cables(this.count, spec.sharing === "SPLITDUPLEX" ? 2 : 1);
    const count = cableCount * cables.linksEach;
    if (!(this.count + count <= MAX_LINKS)) {
      throw new InputError(`this needs more than the limit of ${formatCount(MAX_LINKS)} links`, {
        fix: "Check topo_parameters.",
      });
    }
    const sharing = spec.sharing === "FATPIPE" ? "FATPIPE" : "SHARED";
    const block: LinkBlock = { first: this.count, count, cables, names, spec: uniform({ ...spec, sharing }) };
    if (count > 0) this.blocks.push(block);
    if (names instanceof NameSeries) this.series.add(names, cables);
    this.count += count;
    return cables;
  }

  amend(link: number, changes: Partial<LinkSpec>): void {
    this.amended.set(link, uniform({ ...this.spec(link), ...changes }));
  }

  spec(link: number): LinkSpec {
    return (this.amended.size > 0 ? this.amended.get(link) : undefined) ?? blockAt(this.blocks, link).spec;
  }

  name(link: number): string {
    const { cables, first } = blockAt(this.blocks, link);
    if (cables.linksEach === 1) return this.cableName(link);
    return `${this.cableName(link)}_${(link - first) % 2 === 0 ? "UP" : "DOWN"}`;
  }

  /** The same for both halves of a split cable. */
  cableName(link: number): string {
    const { cables, names, first } = blockAt(this.blocks, link);
    return names.nameAt(Math.floor((link - first) / cables.linksEach));
  }

  /** One cable; or, by `NAME_UP` or `NAME_DOWN`, one half of a split one. */
  find(name: string): Cables | undefined {
    const whole = this.findWhole(name);
    if (whole) return whole;
    const [, stem, half] = HALF.exec(name) ?? [];
    const split = stem === undefined ? undefined : this.findWhole(stem);
    return split?.linksEach === 2 ? new Cables(half === "UP" ? split.up(0) : split.down(0), 1) : undefined;
  }

  /** Candidates for "did you mean". */
  declaredNames(): Iterable<string> {
    return this.singles.keys();
  }

  private findWhole(name: string): Cables | undefined {
    const single = this.singles.get(name);
    if (single) return single;
    const found = this.series.find(name);
    return found && new Cables(found[0].up(found[1]), found[0].linksEach);
  }
}
