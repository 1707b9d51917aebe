import { Resource, type Usage } from "../kernel/flow.ts";
import type { LinkSpec, Platform } from "../platform/platform.ts";

/** A platform's link while messages use it. Its capacity is its present bandwidth. */
export class Link extends Resource {
  id: number;
  spec: LinkSpec;
  /** The routes that hold it, whether or not a message is on them. */
  holders: number = 0;
  /** Its usage by the route being laid, if that has crossed it already. */
  laid: Usage | undefined = undefined;

  constructor(id: number, spec: LinkSpec) {
    super(spec.bandwidth);
    this.id = id;
    this.spec = spec;
  }
}

export function changesOverTime(spec: LinkSpec): boolean {
  return spec.bandwidthProfile !== undefined || spec.latencyProfile !== undefined || spec.stateProfile !== undefined;
}

const PAGE_SIZE = 256;
/** Beyond this many links, those that no route holds are used again for others. */
const KEPT_LINKS = 1 << 16;

/** Makes links on first use, so that memory follows the traffic and not the platform's size. */
export class LinkTable {
  private readonly platform: Platform;
  private readonly pages: ((Link | undefined)[] | undefined)[] = [];
  private readonly spare: Link[] = [];
  private count: number = 0;

  constructor(platform: Platform) {
    this.platform = platform;
  }

  get(id: number): Link {
    return this.pages[Math.floor(id / PAGE_SIZE)]?.[id % PAGE_SIZE] ?? this.create(id);
  }

  /** A route lets go of the link. */
  release(link: Link): void {
    if (--link.holders > 0 || this.count <= KEPT_LINKS || link.changed || link.pool) return;
    if (changesOverTime(link.spec)) return;
    this.page(link.id)[link.id % PAGE_SIZE] = undefined;
    this.count--;
    this.spare.push(link);
  }

  private create(id: number): Link {
    const spec = this.platform.link(id);
    const link = this.spare.pop() ?? new Link(id, spec);
    link.id = id;
    link.spec = spec;
    link.capacity = spec.bandwidth;
    this.page(id)[id % PAGE_SIZE] = link;
    this.count++;
    return link;
  }

  private page(id: number): (Link | undefined)[] {
    const number = Math.floor(id / PAGE_SIZE);
    this.pages[number] ??= new Array(PAGE_SIZE).fill(undefined);
    return this.pages[number];
  }
}
