import { InputError } from "../../support/errors.ts";
import { MAX_NESTING } from "../limits.ts";
import type { CableSpec } from "../links.ts";
import type { ClusterOptions, DragonflyTopology, FatTreeLevel, Topology } from "../options.ts";
import type { ZoneSite } from "../routing/zone.ts";
import type { Cluster, ClusterSpec } from "../topology/cluster.ts";
import { DragonflyCluster, type DragonflyShape } from "../topology/dragonfly.ts";
import { FatTreeCluster } from "../topology/fat-tree.ts";
import { FlatCluster } from "../topology/flat.ts";
import { TorusCluster } from "../topology/torus.ts";
import { readBandwidth, readChoice, readWhole } from "../values.ts";
import { CABINET_OPTIONS, checkOptions, hostNames, hostSpec, WIRE_OPTIONS, wireSpec } from "./specs.ts";

export const CLUSTER_OPTIONS: readonly string[] = [
  ...CABINET_OPTIONS,
  ...["sharing", "topology", "backbone", "loopback", "limiter", "router"],
];

export function createCluster(site: ZoneSite, options: ClusterOptions): Cluster {
  const spec = clusterSpec(options);
  const { topology, backbone } = options;
  if (!topology) return new FlatCluster(site, spec, backbone && backboneSpec(backbone));
  if (backbone) throw new InputError("only a flat cluster has a backbone", { fix: "Remove it, or the topology." });
  return shapedCluster(site, spec, topology);
}

function clusterSpec(options: ClusterOptions): ClusterSpec {
  const { id, sharing = "SPLITDUPLEX", loopback, limiter, router } = options;
  const names = hostNames(options);
  if (loopback) checkOptions(loopback, WIRE_OPTIONS);
  return {
    names,
    routerName: router ?? `${names.prefix}${id}_router${names.suffix}`,
    host: hostSpec(options),
    cable: wireSpec(options, sharing),
    loopback: loopback && wireSpec(loopback, "FATPIPE"),
    limiter:
      limiter === undefined
        ? undefined
        : { bandwidth: readBandwidth(limiter, "limiter"), latency: 0, sharing: "SHARED" },
  };
}

function backboneSpec(backbone: NonNullable<ClusterOptions["backbone"]>): CableSpec {
  checkOptions(backbone, [...WIRE_OPTIONS, "sharing"]);
  return wireSpec(backbone, readChoice(backbone.sharing ?? "SHARED", ["SHARED", "FATPIPE"], "the backbone's sharing"));
}

function shapedCluster(site: ZoneSite, spec: ClusterSpec, topology: Topology): Cluster {
  switch (topology.kind) {
    case "torus": {
      checkOptions(topology, ["kind", "dimensions"]);
      const dimensions = checkedList(topology.dimensions, "dimensions").map((size) => readWhole(size, "dimensions"));
      return new TorusCluster(site, spec, dimensions);
    }
    case "fat-tree":
      checkOptions(topology, ["kind", "levels"]);
      return new FatTreeCluster(site, spec, checkedList(topology.levels, "levels").map(fatTreeLevel));
    case "dragonfly":
      return new DragonflyCluster(site, spec, dragonflyShape(topology));
    default:
      throw new InputError("topology: unknown kind", { fix: 'Its kind is "torus", "fat-tree" or "dragonfly".' });
  }
}

function checkedList<T>(list: readonly T[], subject: string): readonly T[] {
  if (Array.isArray(list) && list.length > 0 && list.length <= MAX_NESTING) return list;
  throw new InputError(`a topology needs a list of 1 to ${MAX_NESTING} ${subject}`);
}

function fatTreeLevel(level: FatTreeLevel): Required<FatTreeLevel> {
  checkOptions(level, ["children", "parents", "cables"]);
  return {
    children: readWhole(level.children, "children"),
    parents: readWhole(level.parents, "parents"),
    cables: readWhole(level.cables ?? 1, "cables"),
  };
}

function dragonflyShape(topology: DragonflyTopology): DragonflyShape {
  checkOptions(topology, [
    "kind",
    "groups",
    "chassis",
    "routers",
    "hosts",
    "groupLinks",
    "chassisLinks",
    "routerLinks",
  ]);
  return {
    groups: readWhole(topology.groups, "groups"),
    chassis: readWhole(topology.chassis, "chassis"),
    routers: readWhole(topology.routers, "routers"),
    hosts: readWhole(topology.hosts, "hosts"),
    groupLinks: readWhole(topology.groupLinks ?? 1, "groupLinks"),
    chassisLinks: readWhole(topology.chassisLinks ?? 1, "chassisLinks"),
    routerLinks: readWhole(topology.routerLinks ?? 1, "routerLinks"),
  };
}
