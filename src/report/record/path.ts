import type { Delay, NetworkRecord } from "./network.ts";
import { UNLABELLED } from "./track.ts";

export type StepKind = "compute" | "message" | "overhead" | "polling" | "idle";

/** A message's time is split by its reason where the model has links. */
export type CauseKind = StepKind | Delay["kind"];

/** As a cause's subject: the network as a whole. */
export const NO_LINK = -1;

/** The seconds that a path spends for one reason, at one place in the program. */
export interface Cause {
  readonly kind: CauseKind;
  /** A link for the network's kinds, and a rank for the others. */
  readonly subject: number;
  readonly label: number;
  readonly seconds: number;
}

/** A step, as the timeline draws it. */
export interface Leg {
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

/** All that is kept of a path. Its causes are exact; of its legs, a long path keeps the longest in each slice of time. */
export interface PathSummary {
  readonly causes: ReadonlyMap<string, Cause>;
  readonly legs: readonly Leg[];
  readonly steps: number;
  readonly messages: number;
}

/** The last step of a chain of dependencies that reaches back to time 0 without a gap. Chains share their past. */
export class Step {
  previous: Step | undefined;
  kind: StepKind;
  from: number;
  to: number;
  end: number;
  label: number;
  /** Of a message. */
  bytes: number = 0;
  /** Once set, it stands for this step and all before it. */
  summary: PathSummary | undefined = undefined;
  /** Steps since the last summary, at most. */
  depth: number;

  constructor(previous: Step | undefined, kind: StepKind, rank: number, end: number, label: number) {
    this.previous = previous;
    this.kind = kind;
    this.from = rank;
    this.to = rank;
    this.end = end;
    this.label = label;
    this.depth = (previous?.depth ?? 0) + 1;
  }
}

const STEP_BUDGET = 1 << 18;

/** Makes steps, and folds long chains into summaries so that memory does not grow with the run. */
export class Paths {
  readonly origin: Step = new Step(undefined, "idle", 0, 0, UNLABELLED);
  private readonly network: NetworkRecord | undefined;
  private readonly mostSteps: number;

  constructor(ranks: number, network: NetworkRecord | undefined) {
    this.network = network;
    this.mostSteps = Math.max(64, Math.min(8192, Math.floor(STEP_BUDGET / ranks)));
    this.origin.summary = { causes: new Map(), legs: [], steps: 0, messages: 0 };
  }

  /** The path, made to reach `end` by a step of this kind if it does not yet. */
  extend(path: Step, kind: StepKind, rank: number, end: number, label: number): Step {
    if (end <= path.end) return path;
    if (path.depth >= this.mostSteps) {
      path.summary = this.summarize(path);
      path.previous = undefined;
      path.depth = 0;
    }
    return new Step(path, kind, rank, end, label);
  }

  summarize(last: Step): PathSummary {
    const steps: Step[] = [];
    let base = last;
    for (; !base.summary; base = base.previous as Step) steps.push(base);
    const causes = new Map(base.summary.causes);
    const legs = [...base.summary.legs];
    let { messages } = base.summary;
    let start = base.end;
    for (const step of steps.reverse()) {
      this.charge(causes, step, start);
      legs.push({ start, end: step.end, from: step.from, to: step.to });
      if (step.kind === "message") messages++;
      start = step.end;
    }
    return { causes, legs: thin(legs, 2 * this.mostSteps), steps: base.summary.steps + steps.length, messages };
  }

  private charge(causes: Map<string, Cause>, { kind, from, to, end, label, bytes }: Step, start: number): void {
    const add = (cause: CauseKind, subject: number, seconds: number): void => {
      if (!(seconds > 0)) return;
      const key = `${cause} ${subject} ${label}`;
      causes.set(key, { kind: cause, subject, label, seconds: seconds + (causes.get(key)?.seconds ?? 0) });
    };
    if (kind !== "message") add(kind, from, end - start);
    else if (!this.network) add(kind, NO_LINK, end - start);
    else {
      for (const delay of this.network.explain({ from, to, start, end, bytes }))
        add(delay.kind, delay.link?.id ?? NO_LINK, delay.seconds);
    }
  }
}

function thin(legs: Leg[], most: number): Leg[] {
  if (legs.length <= most) return legs;
  const slice = legs[legs.length - 1].end / most;
  const longest = new Map<number, Leg>();
  for (const leg of legs) {
    const index = Math.floor(leg.start / slice);
    const rival = longest.get(index);
    if (!rival || leg.end - leg.start > rival.end - rival.start) longest.set(index, leg);
  }
  return [...longest.values()];
}
