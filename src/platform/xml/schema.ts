/** What an element may have. An attribute that ends in "!" is required. */
interface Rule {
  readonly attributes: string;
  readonly children?: string;
}

const ZONE_CONTENT =
  "prop zone cluster cabinet peer host router link backbone host_link route zoneRoute bypassRoute bypassZoneRoute " +
  "trace trace_connect include storage storage_type";
const HOST_STATE = "speed_file availability state_file state coordinates";
const LINK = "id! bandwidth! latency sharing_policy bandwidth_file latency_file state_file state";
const HOST_SERIES = "id! prefix suffix radical! speed! core bw! lat!";
const ROUTE: Rule = { attributes: "src! dst! gw_src gw_dst symmetrical", children: "link_ctn" };

const RULES: Record<string, Rule> = {
  platform: { attributes: "version", children: `config actor ${ZONE_CONTENT}` },
  config: { attributes: "id", children: "prop" },
  prop: { attributes: "id! value!" },
  include: { attributes: "file!" },
  zone: { attributes: "id! routing!", children: ZONE_CONTENT },
  host: { attributes: `id! speed! core pstate ${HOST_STATE}`, children: "prop disk mount" },
  peer: { attributes: `id! speed! bw_in! bw_out! lat ${HOST_STATE}`, children: "prop" },
  router: { attributes: "id! coordinates" },
  link: { attributes: LINK, children: "prop" },
  backbone: { attributes: LINK },
  host_link: { attributes: "id! up! down!" },
  cabinet: { attributes: HOST_SERIES },
  cluster: {
    attributes:
      `${HOST_SERIES} pstate sharing_policy topology topo_parameters bb_bw bb_lat bb_sharing_policy router_id ` +
      "limiter_link loopback_bw loopback_lat speed_file state_file",
    children: "prop",
  },
  route: ROUTE,
  zoneRoute: ROUTE,
  bypassRoute: ROUTE,
  bypassZoneRoute: ROUTE,
  link_ctn: { attributes: "id! direction" },
  trace: { attributes: "id! file periodicity" },
  trace_connect: { attributes: "trace! element! kind" },
};

export interface ElementSchema {
  readonly attributes: readonly string[];
  readonly required: readonly string[];
  readonly children: readonly string[];
}

export const SCHEMA: ReadonlyMap<string, ElementSchema> = new Map(
  Object.entries(RULES).map(([name, { attributes, children }]) => [
    name,
    {
      attributes: attributes.replaceAll("!", "").split(" "),
      required: attributes.match(/\w+(?=!)/g) ?? [],
      children: children?.split(" ") ?? [],
    },
  ]),
);

/** Today's names for those of versions 2 to 4. */
export const RENAMED_ELEMENTS: ReadonlyMap<string, string> = new Map([
  ["AS", "zone"],
  ["ASroute", "zoneRoute"],
  ["bypassASroute", "bypassZoneRoute"],
  ["link:ctn", "link_ctn"],
  ["trace:connect", "trace_connect"],
  ["process", "actor"],
  ["mstorage", "mount"],
]);

export const RENAMED_ATTRIBUTES: ReadonlyMap<string, string> = new Map([
  ["power", "speed"],
  ["availability_file", "speed_file"],
  ["symetrical", "symmetrical"],
]);

const DISKS = "disks and storage are ignored: file I/O takes no simulated time";

/** Elements that are skipped with all they hold, and the notice for each. */
export const IGNORED_ELEMENTS: ReadonlyMap<string, string> = new Map([
  ["disk", DISKS],
  ["mount", DISKS],
  ["storage", DISKS],
  ["storage_type", DISKS],
  ["actor", "actors are ignored: a hostfile places the ranks"],
]);

/** Version 2's macros, which SimGrid dropped too. */
export const MACRO_ELEMENTS: readonly string[] = ["set", "foreach", "route:multi", "random"];
