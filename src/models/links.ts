import { Resource, type Usage } from "../kernel/flow.ts";
import { DEFAULT_LOOPBACK } from "../platform/links.ts";
import type { LinkSpec, Platform } from "../platform/platform.ts";

/** A platform's link while messages use it. Its capacity is its present bandwidth. */
export class Link extends Resource {
  id: number;
  spec: LinkSpec;
  /** Whether it has a profile. */
  changes: boolean = false;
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

function changesOverTime(spec: LinkSpec): boolean {
  return spec.bandwidthProfile !== undefined || spec.latencyProfile !== undefined || spec.stateProfile !== undefined;
}

const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;
/** Beyond this many links, those that no route holds are used again for others. */
const KEPT_LINKS = 1 << 16;

/** Makes links on first use, so that memory follows the traffic and not the platform's size. */
export class LinkTable {
  private readonly platform: Platform;
  private readonly loopback: LinkSpec;
  private readonly pages: ((Link | undefined)[] | undefined)[] = [];
  private readonly spare: Link[] = [];
  private count: number = 0;

  constructor(platform: Platform, loopback: LinkSpec) {
    this.platform = platform;
    this.loopback = loopback;
  }

  get(id: number): Link {
    return this.pages[id >>> PAGE_BITS]?.[id & (PAGE_SIZE - 1)] ?? this.create(id);
  }

  /** A route lets go of the link. */
  release(link: Link): void {
    if (--link.holders > 0 || this.count <= KEPT_LINKS || link.tight) return;
    if (link.changes) return;
    this.page(link.id)[link.id & (PAGE_SIZE - 1)] = undefined;
    this.count--;
    this.spare.push(link);
  }

  private create(id: number): Link {
    const spec = id === DEFAULT_LOOPBACK ? this.loopback : this.platform.link(id);
    const link = this.spare.pop() ?? new Link(id, spec);
    link.id = id;
    link.spec = spec;
    link.changes = changesOverTime(spec);
    link.capacity = spec.bandwidth;
    this.page(id)[id & (PAGE_SIZE - 1)] = link;
    this.count++;
    return link;
  }

  private page(id: number): (Link | undefined)[] {
    const number = id >>> PAGE_BITS;
    this.pages[number] ??= new Array(PAGE_SIZE).fill(undefined);
    return this.pages[number];
  }
}
