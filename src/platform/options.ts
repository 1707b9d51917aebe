/** A number in seconds, bytes a second or flops a second; or text with a unit: "50us", "10Gbps", "2Gf". */
export type Amount = number | `${number}${string}`;

export type Routing = "Full" | "Floyd" | "Dijkstra" | "DijkstraCache" | "Cluster" | "Vivaldi" | "None";

/** SPLITDUPLEX is a SHARED link for each direction; a FATPIPE gives every flow its whole bandwidth. */
export type Sharing = "SHARED" | "SPLITDUPLEX" | "FATPIPE";

/** Values at ascending times, in seconds. They repeat every `period` seconds, if that is given. */
export interface ProfileOptions {
  readonly points: readonly { readonly time: number; readonly value: number }[];
  readonly period?: number;
}

export interface ProcessorOptions {
  /** Of one core. A list gives the speed at each pstate. */
  readonly speed: Amount | readonly Amount[];
  /** Which speed of the list applies; 0 by default. */
  readonly pstate?: number;
  readonly cores?: number;
  /** Shares of `speed`. */
  readonly speedProfile?: ProfileOptions;
  /** 0 for off, 1 for on. */
  readonly stateProfile?: ProfileOptions;
}

export interface RouterOptions {
  readonly id: string;
  /** For Vivaldi routing: x, y and height, in milliseconds. */
  readonly coordinates?: readonly [number, number, number];
}

export interface HostOptions extends RouterOptions, ProcessorOptions {}

/** A host of a Vivaldi zone, with a link each way. */
export interface PeerOptions extends HostOptions {
  readonly bandwidthIn: Amount;
  readonly bandwidthOut: Amount;
}

export interface WireOptions {
  readonly bandwidth: Amount;
  /** 0 by default. */
  readonly latency?: Amount;
}

export interface LinkOptions extends WireOptions {
  readonly id: string;
  /** SHARED by default. */
  readonly sharing?: Sharing;
  /** Bytes a second. */
  readonly bandwidthProfile?: ProfileOptions;
  /** Seconds. */
  readonly latencyProfile?: ProfileOptions;
  /** 0 for off, 1 for on. */
  readonly stateProfile?: ProfileOptions;
}

/** Alike hosts named `prefix + number + suffix`, each with a link of the given bandwidth and latency. */
export interface CabinetOptions extends ProcessorOptions, WireOptions {
  readonly id: string;
  /** How many, numbered from 0; or their numbers, as in "1-10,15". */
  readonly hosts: number | string;
  /** The id and a dash by default. */
  readonly prefix?: string;
  readonly suffix?: string;
}

export interface TorusTopology {
  readonly kind: "torus";
  readonly dimensions: readonly number[];
}

export interface FatTreeLevel {
  /** Of each switch of this level. */
  readonly children: number;
  /** Of each host or switch below this level. */
  readonly parents: number;
  /** Between a child and a parent; 1 by default. */
  readonly cables?: number;
}

export interface FatTreeTopology {
  readonly kind: "fat-tree";
  /** From the switches next to the hosts upward. */
  readonly levels: readonly FatTreeLevel[];
}

export interface DragonflyTopology {
  readonly kind: "dragonfly";
  readonly groups: number;
  /** In a group. */
  readonly chassis: number;
  /** In a chassis. */
  readonly routers: number;
  /** On a router. */
  readonly hosts: number;
  /** The bandwidth between two groups, as a multiple of the cluster's; 1 by default. */
  readonly groupLinks?: number;
  /** Likewise between two chassis. */
  readonly chassisLinks?: number;
  /** Likewise between two routers of a chassis. */
  readonly routerLinks?: number;
}

export type Topology = TorusTopology | FatTreeTopology | DragonflyTopology;

export interface ClusterOptions extends CabinetOptions {
  /** Of the cluster's links; SPLITDUPLEX by default. */
  readonly sharing?: Sharing;
  /** Flat by default. */
  readonly topology?: Topology;
  /** The capacity of a flat cluster's switch; unlimited by default. */
  readonly backbone?: WireOptions & { readonly sharing?: "SHARED" | "FATPIPE" };
  /** What a host uses to reach itself. */
  readonly loopback?: WireOptions;
  /** The most that passes through one host or switch, in and out together. */
  readonly limiter?: Amount;
  /** The name of the cluster's gateway; `prefix + id + "_router" + suffix` by default. */
  readonly router?: string;
}

export interface ZoneOptions {
  readonly id: string;
  /** Full by default. */
  readonly routing?: Routing;
}

/** A host, router, cluster or zone: what its declaration returned, or its name. */
export type Endpoint = string | { readonly id: string };

/** A link, with a direction if it is SPLITDUPLEX. */
export type LinkUse = string | { readonly id: string; readonly direction?: "UP" | "DOWN" };

export interface Link {
  readonly id: string;
  readonly up: LinkUse;
  readonly down: LinkUse;
}

export interface RouteOptions {
  readonly from: Endpoint;
  readonly to: Endpoint;
  readonly links: readonly LinkUse[];
  /** Where the route leaves `from`, if that is a zone. By default its only router, or its only host. */
  readonly fromGateway?: Endpoint;
  readonly toGateway?: Endpoint;
  /** Whether this also declares the way back. True by default, and false for a bypass. */
  readonly symmetrical?: boolean;
}

export interface HostLinkOptions {
  readonly host: Endpoint;
  readonly up: LinkUse;
  readonly down: LinkUse;
}

export type ProfileKind = "speed" | "host-state" | "bandwidth" | "latency" | "link-state";

/** Declares what a zone holds. A thing must be declared before a route names it. */
export interface ZoneBuilder {
  readonly id: string;
  host(options: HostOptions): { readonly id: string };
  router(options: RouterOptions): { readonly id: string };
  link(options: LinkOptions): Link;
  cluster(options: ClusterOptions): { readonly id: string; readonly router: string };
  zone(options: ZoneOptions): ZoneBuilder;
  route(options: RouteOptions): void;
  /** A route that overrides the zone's routing between two hosts or zones. */
  bypass(options: RouteOptions): void;
  /** With Cluster routing: the link that every route crosses. */
  backbone(options: LinkOptions): Link;
  /** With Cluster or Vivaldi routing: the links between a member and the centre. */
  hostLink(options: HostLinkOptions): void;
  /** With Cluster routing. */
  cabinet(options: CabinetOptions): void;
  /** With Vivaldi routing. */
  peer(options: PeerOptions): { readonly id: string };
}

/** The outermost zone. A platform module exports it as its default. */
export interface PlatformBuilder extends ZoneBuilder {
  /** A setting as for `--cfg`, which wins over this. */
  config(name: string, value: string | number | boolean): void;
  /** Makes one host or link change over time, also one inside a cluster. */
  profile(kind: ProfileKind, resource: Endpoint, profile: ProfileOptions): void;
}
