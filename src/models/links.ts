import type { Resources } from "../kernel/resources.ts";
import { DEFAULT_LOOPBACK } from "../platform/links.ts";
import type { LinkSpec, Platform } from "../platform/platform.ts";

const PAGE_BITS = 10;
const PAGE_SIZE = 1024;

/** Gives a platform's links their resources on first use, so that memory follows the traffic and not the platform. */
export class Links {
  private readonly platform: Platform;
  private readonly loopback: LinkSpec;
  private readonly resources: Resources;
  /** Each link's resource plus one. */
  private readonly pages: (Int32Array | undefined)[] = [];
  /** Told of each link that gets its resource. */
  onResource: ((resource: number, link: number) => unknown) | undefined = undefined;

  constructor(platform: Platform, loopback: LinkSpec, resources: Resources) {
    this.platform = platform;
    this.loopback = loopback;
    this.resources = resources;
  }

  specOf(link: number): LinkSpec {
    return link === DEFAULT_LOOPBACK ? this.loopback : this.platform.link(link);
  }

  resourceOf(link: number): number {
    const known = this.pages[link >>> PAGE_BITS]?.[link & (PAGE_SIZE - 1)];
    return known ? known - 1 : this.create(link);
  }

  private create(link: number): number {
    const resource = this.resources.create(this.specOf(link).bandwidth);
    const page = this.pages[link >>> PAGE_BITS] ?? new Int32Array(PAGE_SIZE);
    this.pages[link >>> PAGE_BITS] = page;
    page[link & (PAGE_SIZE - 1)] = resource + 1;
    this.onResource?.(resource, link);
    return resource;
  }
}
