import { InputError } from "../../support/errors.ts";
import { parseQuantity } from "../../support/units.ts";
import { SHARINGS } from "../builder/specs.ts";
import type * as Options from "../options.ts";
import { readBandwidth, readChoice, readLatency, readName, readSpeed, readWhole } from "../values.ts";
import type { ProfileSource } from "./profiles.ts";
import type { Tag } from "./tag.ts";
import { readTopology } from "./topology.ts";

// Each function turns an element's attributes into the builder's options.

export function refuseWifi(value: string): void {
  if (value.toUpperCase() !== "WIFI") return;
  throw new InputError("Wi-Fi is not supported", {
    fix: 'A SHARED link that all stations cross, in a zone with routing="Full", is the closest wired model.',
  });
}

function readSharing(value: string, subject: string): Options.Sharing {
  refuseWifi(value);
  return readChoice(value.replace(/^FULLDUPLEX$/i, "SPLITDUPLEX"), SHARINGS, subject);
}

export function routerOptions(tag: Tag): Options.RouterOptions {
  const coordinates = tag.optional("coordinates", (text) => text.split(/\s+/).map(Number) as [number, number, number]);
  return { id: tag.text("id"), coordinates };
}

function processorOptions(tag: Tag, profiles: ProfileSource): Options.ProcessorOptions {
  const share = tag.optional("availability", readSpeed) ?? 1;
  // Only the speed in use must be above zero: platforms for energy studies list 0 for a host that sleeps.
  const pstate = tag.optional("pstate", (value, subject) => readWhole(value, subject, 0)) ?? 0;
  const speed = tag.read("speed", (list, subject) =>
    list
      .split(",")
      .map((each, i) => share * (i === pstate ? readSpeed(each, subject) : parseQuantity(each, "speed", subject))),
  );
  return {
    speed,
    pstate,
    cores: tag.optional("core", readWhole),
    speedProfile: profiles.fromAttribute(tag, "speed_file", "speed"),
    stateProfile: profiles.state(tag, "host-state"),
  };
}

export function hostOptions(tag: Tag, profiles: ProfileSource): Options.HostOptions {
  return { ...routerOptions(tag), ...processorOptions(tag, profiles) };
}

export function peerOptions(tag: Tag, profiles: ProfileSource): Options.PeerOptions {
  return {
    ...hostOptions(tag, profiles),
    bandwidthIn: tag.read("bw_in", readBandwidth),
    bandwidthOut: tag.read("bw_out", readBandwidth),
  };
}

export function linkOptions(tag: Tag, profiles: ProfileSource): Options.LinkOptions {
  return {
    id: tag.text("id"),
    sharing: tag.optional("sharing_policy", readSharing),
    bandwidth: tag.read("bandwidth", readBandwidth),
    latency: tag.optional("latency", readLatency),
    bandwidthProfile: profiles.fromAttribute(tag, "bandwidth_file", "bandwidth"),
    latencyProfile: profiles.fromAttribute(tag, "latency_file", "latency"),
    stateProfile: profiles.state(tag, "link-state"),
  };
}

export function cabinetOptions(tag: Tag, profiles: ProfileSource): Options.CabinetOptions {
  return {
    id: tag.text("id"),
    prefix: tag.text("prefix"),
    suffix: tag.text("suffix"),
    hosts: tag.read("radical", readName),
    ...processorOptions(tag, profiles),
    bandwidth: tag.read("bw", readBandwidth),
    latency: tag.read("lat", readLatency),
  };
}

/** A cluster's optional link. Zero is SimGrid's default for both values, and means that there is none. */
function optionalWire(tag: Tag, bandwidthName: string, latencyName: string): Options.WireOptions | undefined {
  const latency = tag.optional(latencyName, readLatency) ?? 0;
  const bandwidth = tag.optional(bandwidthName, (value, subject) => parseQuantity(value, "bandwidth", subject));
  if (!bandwidth && latency === 0) return undefined;
  if (bandwidth === undefined) {
    throw new InputError(`${latencyName} needs ${bandwidthName}`, { fix: `Add ${bandwidthName}, or remove it.` });
  }
  return { bandwidth: tag.read(bandwidthName, readBandwidth), latency };
}

export function clusterOptions(tag: Tag, profiles: ProfileSource): Options.ClusterOptions {
  const backbone = optionalWire(tag, "bb_bw", "bb_lat");
  const sharing = tag.optional("bb_sharing_policy", (value, subject) =>
    readChoice(value, ["SHARED", "FATPIPE"] as const, subject),
  );
  return {
    ...cabinetOptions(tag, profiles),
    sharing: tag.optional("sharing_policy", readSharing),
    topology: readTopology(tag),
    backbone: backbone && { ...backbone, sharing },
    loopback: optionalWire(tag, "loopback_bw", "loopback_lat"),
    limiter: optionalWire(tag, "limiter_link", "")?.bandwidth,
    router: tag.optional("router_id", readName),
  };
}

export function linkUse(tag: Tag): Options.LinkUse {
  const direction = readChoice(tag.text("direction") || "NONE", ["UP", "DOWN", "NONE"], "direction");
  return { id: tag.text("id"), direction: direction === "NONE" ? undefined : direction };
}

export function routeOptions(tag: Tag, links: Options.LinkUse[]): Options.RouteOptions {
  return {
    from: tag.text("src"),
    to: tag.text("dst"),
    links,
    fromGateway: tag.optional("gw_src", readName),
    toGateway: tag.optional("gw_dst", readName),
    symmetrical: tag.optional("symmetrical", (value, subject) => readChoice(value, ["YES", "NO"], subject) === "YES"),
  };
}
