import { ENVELOPE_BYTES, factorAt, type MessageModel, windowBound } from "../../models/message-model.ts";
import { DEFAULT_LOOPBACK } from "../../platform/links.ts";
import type { RunOutline } from "../../runtime/listener.ts";
import { messageModelFor } from "../../runtime/simulator/choose-transport.ts";
import { LinkLoad } from "./link-loads.ts";

/** A message between two ranks, and when it was on the network. */
export interface Journey {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
  readonly bytes: number;
}

/** A part of a message's time. A window is the TCP window over that link's latency. */
export interface Delay {
  readonly kind: "latency" | "bandwidth" | "window";
  readonly link: LinkLoad | undefined;
  readonly seconds: number;
}

interface Layout {
  readonly links: LinkLoad[];
  /** Seconds of `routeLatency` that belong to no link. */
  readonly distance: number;
  readonly routeLatency: number;
  /** When the latency is over. */
  readonly flowsFrom: number;
  /** Bytes, as links account them. */
  readonly amount: number;
}

/** Following every change of rate costs time in proportion to the square of the flows on a link. */
const MOST_RANKS_WITH_EXACT_LOADS = 64;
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
  private route(source: number, destination: number): { links: LinkLoad[]; distance: number } {
    const { ids, run } = this;
    ids.length = 0;
    const distance = run.platform.route(run.placement[source], run.placement[destination], ids);
    return { links: ids.map((id) => this.link(id)), distance };
  }

  /** Counts a message that has arrived. */
  count(message: Journey): void {
    const { links, flowsFrom, amount } = this.layOut(message);
    const { bytes, end } = message;
    for (const link of links) {
      link.bytes += bytes;
      link.messages++;
      // The solver does not account a link that gives every flow its whole bandwidth.
      if (!this.exact || link.spec.sharing === "FATPIPE") link.carry(amount / (end - flowsFrom), flowsFrom, end);
    }
  }

  /** Divides a message's time. It is asked late, so that the messages that competed with it have been counted. */
  explain(message: Journey): Delay[] {
    const layout = this.layOut(message);
    const { links, distance, routeLatency, flowsFrom } = layout;
    const scale = routeLatency > 0 ? (flowsFrom - message.start) / routeLatency : 0;
    return [
      ...links.map((link): Delay => ({ kind: "latency", link, seconds: scale * link.latencyAt(message.start) })),
      { kind: "latency", link: undefined, seconds: scale * distance },
      { ...this.limitOf(message, layout), seconds: message.end - flowsFrom },
    ];
  }

  private layOut({ from, to, bytes, start, end }: Journey): Layout {
    const { links, distance } = this.route(from, to);
    const total = bytes + ENVELOPE_BYTES;
    const routeLatency = links.reduce((sum, link) => sum + link.latencyAt(start), distance);
    const flowsFrom = Math.min(end, start + routeLatency * factorAt(this.model.latencyFactor, total));
    return { links, distance, routeLatency, flowsFrom, amount: total / factorAt(this.model.bandwidthFactor, total) };
  }

  /** What set a message's rate: the fullest link if it had to share, and else the narrowest or the TCP window. */
  private limitOf({ from, to, end }: Journey, layout: Layout): Omit<Delay, "seconds"> {
    const { model } = this;
    const { links, routeLatency, flowsFrom, amount } = layout;
    const narrowest = highest(links, (link) => -link.bandwidthAt(flowsFrom));
    if (!narrowest) return { kind: "bandwidth", link: undefined };
    const [bandwidth, window] = [narrowest.bandwidthAt(flowsFrom), windowBound(model.window, routeLatency)];
    if (end - flowsFrom > (SLOWED * amount) / Math.min(bandwidth, window)) {
      // Acknowledgements take the route back, so a link there can hold a message too.
      const back = model.crossTraffic ? this.route(to, from).links : [];
      const shared = [...links, ...back].filter((link) => link.spec.sharing === "SHARED");
      for (const link of shared) link.changeRate(0, end);
      const fullest = highest(shared, (link) => link.utilization(flowsFrom, end));
      return { kind: "bandwidth", link: fullest ?? narrowest };
    }
    if (window < bandwidth) return { kind: "window", link: highest(links, (link) => link.latencyAt(flowsFrom)) };
    return { kind: "bandwidth", link: narrowest };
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
