/** How a value changes over time. Before the first point, the resource has its nominal value. */
export interface Profile {
  /** In ascending order of `time`, which is in seconds from the start of a period. */
  readonly points: readonly { readonly time: number; readonly value: number }[];
  /** The points repeat every `period` seconds; undefined when they happen once. */
  readonly period?: number;
}

/** What a host is like. All hosts of a cluster share one of these. */
export interface HostSpec {
  /** Flops a second of one core, at the host's pstate. */
  readonly speed: number;
  readonly cores: number;
  /** Values are shares of `speed`. */
  readonly speedProfile?: Profile;
  /** Values are 0 for off, and 1 for on. */
  readonly stateProfile?: Profile;
}

/** What a link is like. A SPLITDUPLEX link is two links, one a direction. */
export interface LinkSpec {
  /** Bytes a second. */
  readonly bandwidth: number;
  /** Seconds. */
  readonly latency: number;
  /** A FATPIPE gives each flow its whole bandwidth. */
  readonly sharing: "SHARED" | "FATPIPE";
  /** Values are bytes a second. */
  readonly bandwidthProfile?: Profile;
  /** Values are seconds. */
  readonly latencyProfile?: Profile;
  /** Values are 0 for off, and 1 for on. */
  readonly stateProfile?: Profile;
}

/** One `<prop>` of a platform's `<config>`, as written. */
export interface PlatformSetting {
  readonly name: string;
  readonly value: string;
  readonly file?: string;
  readonly line?: number;
}

/**
 * Hosts, links and the routes between them; it knows nothing of time passing, and never changes.
 * Hosts and links are numbers, computed from a cluster's shape, so that an unused one costs no memory.
 */
export interface Platform {
  /** For messages: the file or the built-in name. */
  readonly name: string;
  readonly settings: readonly PlatformSetting[];
  /** Hosts are numbered from 0 in the order of their declaration. */
  readonly hostCount: number;
  /** Links are numbered densely from 0. */
  readonly linkCount: number;

  host(host: number): HostSpec;
  hostName(host: number): string;
  findHost(name: string): number | undefined;
  /** For "did you mean": the host name closest to one that does not exist. */
  nearestHostName(name: string): string | undefined;

  link(link: number): LinkSpec;
  linkName(link: number): string;

  /**
   * Appends the links from one host to another to `links`, in order, and returns the latency that the route has
   * beyond theirs (Vivaldi's distance). Throws an InputError when there is no route.
   */
  route(source: number, destination: number, links: number[]): number;
}
