import { significant } from "../../src/support/format.ts";
import { type Fit, peakThroughput } from "../fit/fit.ts";
import { factorSettings, WRITTEN_DIGITS } from "./factors.ts";

export interface ClusterOptions {
  readonly hosts?: number;
  /** Flops a second of each host. */
  readonly speed?: number;
}

export const DEFAULT_HOSTS = 256;
export const DEFAULT_SPEED = 1e9;
/** A last segment that claims more than this many times the best throughput measured is too flat to size a link by. */
const CREDIBLE_EXTRAPOLATION = 2;

/**
 * A flat cluster on a switch that never blocks. Its links are full duplex, so a lone message does not meet its own
 * acknowledgements. The TCP window is off, since its effect on the measured route is already in the fit.
 */
export function newPlatform(fit: Fit, { hosts = DEFAULT_HOSTS, speed = DEFAULT_SPEED }: ClusterOptions): string {
  const written = (value: number): number => Number(value.toPrecision(WRITTEN_DIGITS));
  const linkMicroseconds = written((fit.segments[0].latency / 2) * 1e6);
  const linkMegabytes = written(linkBandwidth(fit) / 1e6);
  const route = { latency: 2e-6 * linkMicroseconds, rate: 1e6 * linkMegabytes, overheads: [], detachedBelow: 0 };
  const settings = { ...factorSettings(fit.segments, route), "network/TCP-gamma": "0" };
  const props = Object.entries(settings).map(([id, value]) => `    <prop id="${id}" value="${value}"/>`);
  return `<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Written by smpi calibrate. The factors go with bw and lat: together they give the fitted ping-pong times. -->
<platform version="4.1">
  <config>
${props.join("\n")}
  </config>
  <cluster id="calibrated" prefix="node-" suffix="" radical="0-${hosts - 1}" speed="${significant(speed / 1e9, 12)}Gf"
           bw="${linkMegabytes}MBps" lat="${linkMicroseconds}us" sharing_policy="SPLITDUPLEX"/>
</platform>
`;
}

/** Whether the measurements reach sizes large enough to show the bandwidth. */
export function showsBandwidth({ segments, kept }: Fit): boolean {
  return 1 / segments[segments.length - 1].slope <= CREDIBLE_EXTRAPOLATION * peakThroughput(kept);
}

/** That of the largest messages, whose factor is then 1. */
function linkBandwidth(fit: Fit): number {
  return showsBandwidth(fit) ? 1 / fit.segments[fit.segments.length - 1].slope : peakThroughput(fit.kept);
}
