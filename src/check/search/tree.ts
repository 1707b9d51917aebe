import { type Decision, LATER } from "../device/choices.ts";

interface Node {
  readonly options: number;
  readonly digest: number;
  /** The other branches lead to nothing new. */
  readonly settled: boolean;
  taken: number;
  /** Whether it has the branch LATER, which comes last. */
  waits: boolean;
}

/** The depth-first search over choices. It keeps only the path to the present execution. */
export class ChoiceTree {
  private readonly path: Node[] = [];

  /** The choices that lead into the next unexplored branch. */
  get prescribed(): number[] {
    return this.path.map(({ taken }) => taken);
  }

  /** Whether an execution came to the same points as the earlier ones, as far as its choices were prescribed. */
  isFollowedBy(made: readonly Decision[]): boolean {
    return this.path.every(({ options, digest }, i) => made[i]?.options === options && made[i].digest === digest);
  }

  /** Takes in an execution that followed `prescribed`. */
  grow(made: readonly Decision[]): void {
    const { path } = this;
    for (let i = 0; i < made.length; i++) {
      const { options, digest, settled, taken } = made[i];
      path[i] ??= { options, digest, settled, taken, waits: false };
      if (!path[i].settled) path[i].waits ||= made[i].missedOption();
    }
  }

  /** Moves to the next branch. False when there is none. */
  next(): boolean {
    const { path } = this;
    for (; path.length > 0; path.pop()) {
      const node = path[path.length - 1];
      if (node.settled || node.taken === LATER) continue;
      if (node.taken + 1 < node.options) node.taken++;
      else if (node.waits) node.taken = LATER;
      else continue;
      return true;
    }
    return false;
  }
}
