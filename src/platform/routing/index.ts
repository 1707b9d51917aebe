import type { Routing } from "../options.ts";
import { DijkstraZone } from "./dijkstra.ts";
import { FloydZone } from "./floyd.ts";
import { FullZone } from "./full.ts";
import { UnroutedZone } from "./none.ts";
import { StarZone } from "./star.ts";
import { VivaldiZone } from "./vivaldi.ts";
import type { Zone, ZoneSite } from "./zone.ts";

export const ZONE_CLASSES: Record<Routing, new (site: ZoneSite) => Zone> = {
  Full: FullZone,
  Floyd: FloydZone,
  Dijkstra: DijkstraZone,
  DijkstraCache: DijkstraZone,
  Cluster: StarZone,
  Vivaldi: VivaldiZone,
  None: UnroutedZone,
};

export const ROUTINGS = Object.keys(ZONE_CLASSES) as Routing[];
