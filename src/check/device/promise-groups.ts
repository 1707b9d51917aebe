import type { Wait } from "./waits.ts";

type Reaction = readonly [onFulfilled: unknown, onRejected: unknown];

function isResolver(reaction: unknown): boolean {
  return typeof reaction === "function" && reaction.name === "" && String(reaction).includes("[native code]");
}

/**
 * Finds the calls of a rank that are members of one Promise.all. The program cannot tell in which order those return,
 * so their orders need no search. Promise.all gives itself away by subscribing to each member with a built-in function
 * of the member's own, and one built-in rejecter for all. Any other use of a promise leaves its call in the search.
 */
export class PromiseGroups {
  private readonly reactions: Map<Wait, Reaction[]> = new Map();
  /** A rank's only open call is not watched until a second one opens. */
  private unwatched: readonly [Wait, Promise<unknown>] | undefined = undefined;

  open(wait: Wait, promise: Promise<unknown>): void {
    if (wait.owner.waits.length === 1) {
      this.reactions.clear();
      this.unwatched = [wait, promise];
      return;
    }
    if (this.unwatched) this.watch(...this.unwatched);
    this.unwatched = undefined;
    this.watch(wait, promise);
  }

  /** Another open call that is in the same Promise.all. */
  partnerOf(wait: Wait): Wait | undefined {
    const own = this.soleReaction(wait);
    if (!own?.every(isResolver)) return undefined;
    return wait.owner.waits.findLast((other) => {
      const theirs = this.soleReaction(other);
      return theirs !== undefined && theirs[0] !== own[0] && theirs[1] === own[1];
    });
  }

  private soleReaction(wait: Wait): Reaction | undefined {
    const reactions = this.reactions.get(wait);
    return reactions?.length === 1 ? reactions[0] : undefined;
  }

  private watch(wait: Wait, promise: Promise<unknown>): void {
    const reactions: Reaction[] = [];
    this.reactions.set(wait, reactions);
    const subscribe: Promise<unknown>["then"] = (onFulfilled, onRejected) => {
      reactions.push([onFulfilled, onRejected]);
      return Promise.prototype.then.call(promise, onFulfilled, onRejected) as Promise<never>;
    };
    // biome-ignore lint/suspicious/noThenProperty: it is a promise already
    Object.defineProperty(promise, "then", { value: subscribe });
  }
}
