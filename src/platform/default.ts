import { NameSeries } from "./name-series.ts";
import { Network } from "./network.ts";
import type { Platform } from "./platform.ts";
import { FullZone } from "./routing/full.ts";
import { FlatCluster } from "./topology/flat.ts";
import { readBandwidth, readLatency, readSpeed } from "./values.ts";

export interface DefaultCluster {
  readonly hosts: number;
  /** Flops a second. */
  readonly speed?: number;
  /** Of each host's link, in bytes a second each way. */
  readonly bandwidth?: number;
  /** Of each host's link, in seconds; a message crosses two. */
  readonly latency?: number;
}

/** One-core hosts node-0, node-1... on a switch that never saturates. The defaults are nominal Gigabit Ethernet. */
export function defaultPlatform({ hosts, speed = 1e9, bandwidth = 125e6, latency = 10e-6 }: DefaultCluster): Platform {
  const network = new Network((self) => new FullZone({ network: self, id: "" }));
  network.name = "the default cluster";
  new FlatCluster(
    { network, id: "cluster", parent: network.root },
    {
      names: new NameSeries("node-", `0-${hosts - 1}`, ""),
      routerName: "router",
      host: { speed: readSpeed(speed, "speed"), cores: 1 },
      cable: {
        bandwidth: readBandwidth(bandwidth, "bandwidth"),
        latency: readLatency(latency, "latency"),
        sharing: "SPLITDUPLEX",
      },
      loopback: { bandwidth: 10e9, latency: 0, sharing: "FATPIPE" },
    },
  );
  return network;
}
