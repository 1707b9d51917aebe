import { ENVELOPE_BYTES, factorAt, type MessageModel, windowBound } from "../../models/message-model.ts";
import { DEFAULT_LOOPBACK } from "../../platform/links.ts";
import type { RunOutline } from "../../runtime/listener.ts";
import { messageModelFor } from "../../runtime/simulator/choose-transport.ts";
import { LinkLoad } from "./link-loads.ts";

/** Why a message took as long as it did. */
export interface Crossing {
  /** Seconds before its bytes began to flow. */
  readonly latency: number;
  /** What set its rate after that: a link's bandwidth, or the TCP window over that link's latency. */
  readonly limit: "bandwidth" | "window";
  readonly link: LinkLoad | undefined;
}

/** Following every change of rate costs time in proportion to the square of the flows on a link. */
export const MOST_RANKS_WITH_EXACT_LOADS = 64;
/** A message that flows this much longer than it would alone has shared a link. */
const SLOWED = 1.2;
const SLICE_BUDGET = 1 << 22;
const LINKS_PER_RANK = 4;

/** The links of a run under a fluid model: how loaded they are, and which one holds a message back. */
export class NetworkRecord {
  readonly links: Map<number, LinkLoad> = new Map();
  /** Whether loads come from the solver. If not, a message's bytes are spread evenly over the time they flow. */
  readonly exact: boolean;
  private readonly run: RunOutline;
  private readonly model: MessageModel;
  private readonly slices: number;
  private readonly ids: number[] = [];

  /** Undefined under a model that has no links. */
  static of(run: RunOutline): NetworkRecord | undefined {
    const name = run.settings["network/model"];
    return name === "LogGOPS" ? undefined : new NetworkRecord(run, messageModelFor(run.settings, name));
  }

  private constructor(run: RunOutline, model: MessageModel) {
    this.run = run;
    this.model = model;
    this.exact = model.contention && run.placement.length <= MOST_RANKS_WITH_EXACT_LOADS;
    const links = Math.min(run.platform.linkCount, LINKS_PER_RANK * run.placement.length);
    this.slices = Math.max(8, Math.min(512, 2 ** Math.floor(Math.log2(SLICE_BUDGET / links))));
  }

  link(id: number): LinkLoad {
    let link = this.links.get(id);
    if (!link) {
      link = new LinkLoad(id, id === DEFAULT_LOOPBACK ? this.model.loopback : this.run.platform.link(id), this.slices);
      this.links.set(id, link);
    }
    return link;
  }

  /** The links from one rank to another, and the latency that the route has beyond theirs. */
  route(source: number, destination: number): { links: LinkLoad[]; distance: number } {
    const { ids, run } = this;
    ids.length = 0;
    const distance = run.platform.route(run.placement[source], run.placement[destination], ids);
    return { links: ids.map((id) => this.link(id)), distance };
  }

  /** Counts a message that has arrived, and explains its time. */
  cross(source: number, destination: number, bytes: number, start: number, end: number): Crossing {
    const { model } = this;
    const { links, distance } = this.route(source, destination);
    const total = bytes + ENVELOPE_BYTES;
    const routeLatency = links.reduce((sum, link) => sum + link.latencyAt(start), distance);
    const latency = Math.min(end - start, routeLatency * factorAt(model.latencyFactor, total));
    const flowsFrom = start + latency;
    const amount = total / factorAt(model.bandwidthFactor, total);
    for (const link of links) {
      link.bytes += bytes;
      link.messages++;
      // The solver does not account a link that gives every flow its whole bandwidth.
      if (!this.exact || link.spec.sharing === "FATPIPE") link.carry(amount / (end - flowsFrom), flowsFrom, end);
    }

    const narrowest = highest(links, (link) => -link.bandwidthAt(flowsFrom));
    if (!narrowest) return { latency, limit: "bandwidth", link: undefined };
    const [bandwidth, window] = [narrowest.bandwidthAt(flowsFrom), windowBound(model.window, routeLatency)];
    if (end - flowsFrom > (SLOWED * amount) / Math.min(bandwidth, window)) {
      // Acknowledgements take the route back, so a link there can hold a message too.
      const back = model.crossTraffic ? this.route(destination, source).links : [];
      const shared = [...links, ...back].filter((link) => link.spec.sharing === "SHARED");
      for (const link of shared) link.changeRate(0, end);
      const fullest = highest(shared, (link) => link.utilization(flowsFrom, end));
      return { latency, limit: "bandwidth", link: fullest ?? narrowest };
    }
    if (window < bandwidth) return { latency, limit: "window", link: highest(links, (link) => link.latencyAt(start)) };
    return { latency, limit: "bandwidth", link: narrowest };
  }
}

/** The first of the links that score highest. */
function highest(links: readonly LinkLoad[], score: (link: LinkLoad) => number): LinkLoad | undefined {
  let best: LinkLoad | undefined;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (const link of links) {
    const value = score(link);
    if (value <= bestScore) continue;
    best = link;
    bestScore = value;
  }
  return best;
}
