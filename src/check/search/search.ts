import { type Ending, Execution, type Failure } from "../device/execution.ts";
import {
  type Buffering,
  DEFAULT_DEPTH,
  LoopKnowledge,
  type Rules,
  type Subject,
  type TurnWatcher,
} from "../device/rules.ts";
import { Timer } from "../device/waits.ts";
import { Patterns } from "./patterns.ts";
import { ChoiceTree } from "./tree.ts";

export interface SearchOptions extends Pick<Rules, "maxPolls" | "patience"> {
  /** "all" is zero, then infinite, and then mixed if those two differ. */
  readonly buffering: Buffering | "all";
  /** Without it, the first execution that reaches DEFAULT_DEPTH is taken for endless, and ends the search. */
  readonly maxDepth?: number;
  readonly maxExecutions?: number;
  readonly halted?: () => boolean;
  readonly watcher?: TurnWatcher;
  /** Hears of every execution that counts. A failure ends the search unless this gives true. */
  readonly observe?: (execution: Execution) => boolean;
}

export type Bound = "depth" | "executions" | "polls" | "subsets" | "halted";

export interface Bug {
  readonly kind: "bug";
  readonly execution: Execution;
  readonly failure: Failure;
  /** The passing execution that shares the most choices with it, if one was found. */
  readonly contrast: Execution | undefined;
  /** With no contrast: whether every execution under this buffering fails. */
  readonly inevitable: boolean;
}

/** Two executions that differed though their choices were the same. */
export interface Irregularity {
  readonly kind: "irregular";
  readonly executions: readonly [Execution, Execution];
}

export type Finding = Bug | Irregularity;

/** An execution is repeated this often, as a chance event may well come out the same twice; or just for this long. */
const REPEATS = 12;
const REPEAT_MILLISECONDS = 50;
/** After a failure with no passing execution before it, this many more are tried in search of one. */
const CONTRAST_RUNS = 64;
/** Fewer are, when that would mean more than this many turns. */
const CONTRAST_STEPS = 200_000;

export function failureOf(ending: Ending | undefined): Failure | undefined {
  const kinds: readonly unknown[] = ["deadlock", "leak", "exit", "abort", "exception"];
  return kinds.includes(ending?.kind) ? (ending as Failure) : undefined;
}

function sameCourse(a: Execution, b: Execution): boolean {
  const outline = ({ ending, exchange, choices }: Execution): string =>
    `${ending?.kind} ${exchange.digest} ${exchange.valueDigest} ${choices.made.map(({ options }) => options)}`;
  return outline(a) === outline(b);
}

/** Explores the executions of a program until one fails, a bound is hit, or none is left. */
export class Search {
  /** Under each buffering begun so far, the executions that ran to their end. */
  readonly counts: Map<Buffering, number> = new Map();
  readonly bounds: Set<Bound> = new Set();
  readonly patterns: Patterns = new Patterns();
  /** The sites of the polls that were taken to spin. */
  readonly spinningSites: Set<number> = new Set();
  /** The runs that reached the greatest depth. */
  cutRuns: number = 0;
  private readonly subject: Subject;
  private readonly options: SearchOptions;
  private readonly cancelledSites: Set<number> = new Set();
  private loops: LoopKnowledge = new LoopKnowledge();
  private over: boolean = false;

  constructor(subject: Subject, options: SearchOptions) {
    this.subject = subject;
    this.options = options;
  }

  get executions(): number {
    return [...this.counts.values()].reduce((sum, count) => sum + count, 0);
  }

  async run(): Promise<Finding | undefined> {
    const { buffering } = this.options;
    if (buffering !== "all") return this.explore(buffering);
    const finding = (await this.explore("zero")) ?? (await this.explore("infinite"));
    // Partial buffering adds only deadlocks, and only after an order that needs buffering.
    const differ = this.counts.get("zero") !== this.counts.get("infinite");
    return finding ?? (differ ? this.explore("mixed") : undefined);
  }

  private async explore(buffering: Buffering): Promise<Finding | undefined> {
    const { maxDepth = DEFAULT_DEPTH, maxPolls, patience } = this.options;
    const rules: Rules = { buffering, cancelledSites: new Set(this.cancelledSites), maxDepth, maxPolls, patience };
    const tree = new ChoiceTree();
    let [previous, passed]: (Execution | undefined)[] = [];
    this.loops = new LoopKnowledge();
    this.counts.delete(buffering);
    do {
      if (this.exhausted()) return undefined;
      const execution = await this.execute(rules, tree.prescribed, !previous);
      const ending = execution.ending as Ending;
      if (ending.kind === "unforeseen cancel") {
        this.cancelledSites.add(ending.site);
        return this.explore(buffering);
      }
      if (this.wasHalted(execution)) return undefined;
      if (previous && !tree.isFollowedBy(execution.choices.made)) {
        return { kind: "irregular", executions: [previous, execution] };
      }
      tree.grow(execution.choices.made);
      const failure = this.record(execution);
      const irregularity = (!previous || failure) && (await this.repeat(execution));
      if (irregularity) return irregularity;
      if (failure) return { kind: "bug", execution, failure, ...(await this.contrast(execution, tree, passed)) };
      previous = execution;
      if (ending.kind === "passed") passed = execution;
    } while (tree.next());
    return undefined;
  }

  private async execute(rules: Rules, prescribed: readonly number[], readsValues: boolean = false): Promise<Execution> {
    const { subject, loops } = this;
    const { watcher, halted } = this.options;
    const fresh = await subject.prepare();
    const execution = new Execution({
      ...fresh,
      size: subject.size,
      rules,
      loops,
      prescribed,
      readsValues,
      watcher,
      halted,
    });
    await execution.run();
    return execution;
  }

  private exhausted(): boolean {
    const { maxExecutions = Number.POSITIVE_INFINITY } = this.options;
    if (!this.over && this.executions + this.cutRuns >= maxExecutions) this.end("executions");
    return this.over;
  }

  private wasHalted({ ending, choices }: Execution): boolean {
    if (ending?.kind === "halted" && !choices.strayed) this.end("halted");
    return this.over;
  }

  private end(bound: Bound): void {
    this.bounds.add(bound);
    this.over = true;
  }

  /** Gives the failure that ends the search, if the execution has one. */
  private record(execution: Execution): Failure | undefined {
    const { ending, rules, cuts, ranks } = execution;
    const counts = ending?.kind !== "redundant" && ending?.kind !== "too deep";
    this.counts.set(rules.buffering, (this.counts.get(rules.buffering) ?? 0) + Number(counts));
    for (const cut of cuts) this.bounds.add(cut);
    if (ending?.kind === "passed") this.patterns.add(execution);
    if (ending?.kind === "too deep") {
      this.cutRuns++;
      if (this.options.maxDepth === undefined) this.end("depth");
      else this.bounds.add("depth");
    }
    for (const { polling } of ranks) {
      for (const wait of polling.spin?.waits ?? [])
        if (!(wait instanceof Timer)) this.spinningSites.add(wait.call.site);
    }
    const goesOn = counts && this.options.observe?.(execution);
    return goesOn ? undefined : failureOf(ending);
  }

  /** Runs an execution again, since going back over a prefix cannot show what differs after the last choice. */
  private async repeat(execution: Execution): Promise<Irregularity | undefined> {
    const { rules, choices, ending, readsValues, vainPolls } = execution;
    if (this.over || ending?.kind === "redundant" || vainPolls > 0) return undefined;
    const prescribed = choices.made.map(({ taken }) => taken);
    const deadline = performance.now() + REPEAT_MILLISECONDS;
    for (let i = 0; i < REPEATS && (i === 0 || performance.now() < deadline); i++) {
      const again = await this.execute(rules, prescribed, readsValues);
      if (this.wasHalted(again)) break;
      if (!sameCourse(execution, again)) return { kind: "irregular", executions: [execution, again] };
    }
    return undefined;
  }

  private async contrast(
    { rules, depth, vainPolls }: Execution,
    tree: ChoiceTree,
    passed: Execution | undefined,
  ): Promise<Pick<Bug, "contrast" | "inevitable">> {
    let inevitable = !passed && this.bounds.size === 0;
    for (let runs = Math.min(CONTRAST_RUNS, CONTRAST_STEPS / (depth + vainPolls)); !passed && tree.next(); runs--) {
      const other = runs >= 1 ? await this.execute(rules, tree.prescribed) : undefined;
      if (other?.ending?.kind === "passed") return { contrast: other, inevitable: false };
      inevitable &&= other?.ending?.kind === "redundant" || failureOf(other?.ending) !== undefined;
      if (!other || !inevitable) break;
      tree.grow(other.choices.made);
    }
    return { contrast: passed, inevitable };
  }
}
