import type { Call } from "../mpi/operation.ts";
import type { Listener, ObservedTransfer, RunOutline } from "../runtime/listener.ts";
import { OutputFile } from "../support/output-file.ts";
import { colourOf, PAJE_HEADER, pajeLine, quoted, stateName } from "./paje-format.ts";
import { TimeOrder } from "./time-order.ts";
import { Timeline } from "./timeline.ts";

export interface PajeOptions {
  /** Adds the capacity and use of hosts and links. */
  readonly resources: boolean;
  /** Puts each rank inside its host. */
  readonly grouped: boolean;
}

const [PUSH, POP, DEPARTURE, ARRIVAL, HOST_LOAD, LINK_LOAD]: number[] = [0, 1, 2, 3, 4, 5];
const ROOT = "0";
const COMPUTING = "computing";
const VARIABLES: Readonly<Record<string, string[]>> = {
  HOST: ["speed", "core_count", "speed_used"],
  LINK: ["bandwidth", "latency", "bandwidth_used"],
};
/** What is left of a load, as a share of its last change, when rounding is all that is left. */
const ROUNDING = 1e-9;

/**
 * Paje wants events in time order, but a state or a message is known only when it ends. So they go through a sort on
 * disk, and the file is written from that at the end. Types are their own aliases; containers are r0, h0 and l0.
 */
class PajeTrace extends Timeline {
  private readonly file: string;
  private readonly run: RunOutline;
  private readonly options: PajeOptions;
  private readonly events: TimeOrder = new TimeOrder();
  /** The number of each call's state. */
  private readonly states: Map<string, number> = new Map();
  private readonly usedLinks: Set<number> = new Set();
  /** By container, while the file is written. */
  private readonly loads: Map<string, number> = new Map();
  private messages: number = 0;

  constructor(file: string, run: RunOutline, options: PajeOptions) {
    super(run.placement.length);
    this.file = file;
    this.run = run;
    this.options = options;
  }

  override get watchesLinks(): boolean {
    return this.options.resources;
  }

  override computed(rank: number, flops: number, start: number, end: number): void {
    super.computed(rank, flops, start, end);
    if (!this.options.resources || end <= start) return;
    const rate = flops / (end - start);
    this.events.add(start, HOST_LOAD, this.run.placement[rank], rate);
    this.events.add(end, HOST_LOAD, this.run.placement[rank], -rate);
  }

  override transferred(send: ObservedTransfer, receive: ObservedTransfer, start: number, end: number): void {
    this.messages++;
    this.events.add(start, DEPARTURE, send.rank, 0, this.messages);
    this.events.add(end, ARRIVAL, receive.rank, 0, this.messages);
  }

  override linkLoaded(link: number, change: number, time: number): void {
    if (!this.options.resources) return;
    this.usedLinks.add(link);
    this.events.add(time, LINK_LOAD, link, change);
  }

  protected state(rank: number, call: Call | undefined, start: number, end: number): void {
    const name = call?.name ?? COMPUTING;
    if (!this.states.has(name)) this.states.set(name, this.states.size);
    this.events.add(start, PUSH, rank, this.states.get(name));
    this.events.add(end, POP, rank);
  }

  protected finish(end: number): void {
    this.events.seal();
    const output = new OutputFile(this.file);
    output.write(`# Simulated by smpi: ${quoted(this.run.title)} on ${quoted(this.run.platform.name)}\n${PAJE_HEADER}`);
    for (const line of this.types()) output.write(line);
    for (const line of this.containers()) output.write(line);
    let last = end;
    this.events.visit((time, kind, subject, value, key) => {
      last = Math.max(last, time);
      output.write(this.lineOf(time.toFixed(9), kind, subject, value, key));
    });
    for (const rank of this.run.placement.keys())
      output.write(pajeLine("DestroyContainer", last.toFixed(9), "MPI", `r${rank}`));
    output.commit();
  }

  private *types(): Generator<string> {
    const { resources, grouped } = this.options;
    if (resources || grouped) yield pajeLine("DefineContainerType", "HOST", ROOT, "HOST");
    if (resources) {
      yield pajeLine("DefineContainerType", "LINK", ROOT, "LINK");
      for (const [type, names] of Object.entries(VARIABLES))
        for (const name of names) yield pajeLine("DefineVariableType", name, type, name, quoted("0.5 0.5 0.5"));
    }
    yield pajeLine("DefineContainerType", "MPI", grouped ? "HOST" : ROOT, "MPI");
    yield pajeLine("DefineStateType", "MPI_STATE", "MPI", "MPI_STATE");
    yield pajeLine("DefineLinkType", "MPI_LINK", ROOT, "MPI", "MPI", "MPI_LINK");
    for (const [call, number] of this.states) {
      const name = call === COMPUTING ? call : stateName(call);
      yield pajeLine("DefineEntityValue", `s${number}`, "MPI_STATE", name, colourOf(name));
    }
  }

  private *containers(): Generator<string> {
    const { platform, placement } = this.run;
    const { resources, grouped } = this.options;
    function* resource(type: string, alias: string, name: string, values: number[]): Generator<string> {
      yield pajeLine("CreateContainer", 0, alias, type, ROOT, quoted(name));
      if (!resources) return;
      for (const [i, variable] of VARIABLES[type].entries())
        yield pajeLine("SetVariable", 0, variable, alias, values[i]);
    }
    for (const host of resources || grouped ? new Set(placement) : []) {
      const { speed, cores } = platform.host(host);
      yield* resource("HOST", `h${host}`, platform.hostName(host), [speed, cores, 0]);
    }
    for (const link of this.usedLinks) {
      const { bandwidth, latency } = platform.link(link);
      yield* resource("LINK", `l${link}`, platform.linkName(link), [bandwidth, latency, 0]);
    }
    for (const [rank, host] of placement.entries())
      yield pajeLine("CreateContainer", 0, `r${rank}`, "MPI", grouped ? `h${host}` : ROOT, quoted(`rank-${rank}`));
  }

  private lineOf(time: string, kind: number, subject: number, value: number, key: number): string {
    switch (kind) {
      case PUSH:
        return pajeLine("PushState", time, "MPI_STATE", `r${subject}`, `s${value}`);
      case POP:
        return pajeLine("PopState", time, "MPI_STATE", `r${subject}`);
      case DEPARTURE:
      case ARRIVAL:
        return pajeLine(
          kind === DEPARTURE ? "StartLink" : "EndLink",
          time,
          "MPI_LINK",
          ROOT,
          "PTP",
          `r${subject}`,
          key,
        );
      case HOST_LOAD:
        return this.loadLine(time, "speed_used", `h${subject}`, value);
      default:
        return this.loadLine(time, "bandwidth_used", `l${subject}`, value);
    }
  }

  private loadLine(time: string, variable: string, container: string, change: number): string {
    const sum = (this.loads.get(container) ?? 0) + change;
    const load = sum > ROUNDING * Math.abs(change) ? sum : 0;
    this.loads.set(container, load);
    return pajeLine("SetVariable", time, variable, container, load.toFixed(3));
  }
}

export function pajeTrace(file: string, run: RunOutline, options: PajeOptions): Listener {
  return new PajeTrace(file, run, options);
}
