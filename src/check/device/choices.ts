import type { CheckedOperation, Receive, Send } from "./operations.ts";
import type { Outcome } from "./waits.ts";

/** In place of an option's index: none of the present options, but one that is yet to come. */
export const LATER = -1;

/** What a choice is about, with its options in order. */
export type Question =
  | { readonly kind: "match"; readonly receive: Receive; readonly options: readonly Send[] }
  | { readonly kind: "turn"; readonly rank: number; readonly turn: number; readonly options: readonly Outcome[] }
  | { readonly kind: "cancel"; readonly transfer: Send | Receive }
  | { readonly kind: "hold"; readonly operation: CheckedOperation };

export class Decision {
  readonly kind: "decision" = "decision";
  readonly question: Question;
  readonly options: number;
  /** An index, or LATER. */
  readonly taken: number;
  /** Of the execution up to here. */
  readonly digest: number;
  /** Once the execution is over: whether it has shown an option that could have come in time, but came too late. */
  missedOption: () => boolean = never;
  /** Set when the other options lead to nothing new. */
  settled: boolean = false;

  constructor(question: Question, options: number, taken: number, digest: number) {
    this.question = question;
    this.options = options;
    this.taken = taken;
    this.digest = digest;
  }
}

function never(): boolean {
  return false;
}

/** Answers an execution's questions as prescribed, and with the first option from there on. */
export class Choices {
  readonly made: Decision[] = [];
  /** Whether a prescribed option did not exist. */
  strayed: boolean = false;
  private readonly prescribed: readonly number[];
  private readonly digest: () => number;
  private readonly history: { push(decision: Decision): void };

  constructor(prescribed: readonly number[], digest: () => number, history: { push(decision: Decision): void }) {
    this.prescribed = prescribed;
    this.digest = digest;
    this.history = history;
  }

  decide(question: Question, options: number): Decision {
    const wanted = this.prescribed[this.made.length] ?? 0;
    const exists = wanted === LATER ? "options" in question : wanted < options;
    this.strayed ||= !exists;
    const decision = new Decision(question, options, exists ? wanted : 0, this.digest());
    this.made.push(decision);
    this.history.push(decision);
    return decision;
  }

  /** A question of yes or no. Yes comes first. */
  either(question: Question): boolean {
    return this.decide(question, 2).taken === 0;
  }
}
