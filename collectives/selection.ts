import { InputError, type Notify } from "../src/support/errors.ts";
import { didYouMean } from "../src/support/suggest.ts";
import type { Algorithms, CollectiveName } from "./algorithm.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { CallShape, Listings } from "./listing.ts";
import { COLLECTIVE_NAMES } from "./names.ts";
import { SELECTORS } from "./selectors/index.ts";
import type { Rule } from "./selectors/selector.ts";

export type { CallShape };

/** Decides, for one job, which algorithm serves each collective call. */
export interface AlgorithmSelection {
  pick<N extends CollectiveName>(name: N, call: CallShape): Algorithms[N];
  /** For each operation that ran, the algorithms that did run, after fallbacks. */
  used(): Record<string, string[]>;
}

export interface SelectionOptions {
  /** The value of smpi/coll-selector. */
  readonly selector: string;
  /** The values of smpi/<operation>: an algorithm, a selector, or the path of the user's own algorithm. */
  readonly choices: Partial<Record<CollectiveName, string>>;
  readonly notify: Notify;
}

/** The choice for one operation. */
class Picker<N extends CollectiveName> {
  readonly used: Set<string> = new Set();
  private readonly listings: Listings<N>;
  private readonly rule: string | ((call: CallShape) => string);
  /** Hears of the first fallback only. */
  private onFallback: Notify | undefined;

  constructor(listings: Listings<N>, rule: Rule<N> | string, onFallback?: Notify) {
    this.listings = listings;
    this.rule = rule;
    this.onFallback = onFallback;
  }

  pick(call: CallShape): Algorithms[N] {
    return this.resolve(typeof this.rule === "string" ? this.rule : this.rule(call), call);
  }

  private resolve(name: string, call: CallShape): Algorithms[N] {
    const { run, limit } = this.listings[name];
    if (limit === undefined || limit.need.isMet(call)) {
      this.used.add(name);
      return run;
    }
    this.onFallback?.(`${name} needs ${limit.need.what}; ${limit.otherwise} runs where that is not so`);
    this.onFallback = undefined;
    return this.resolve(limit.otherwise, call);
  }
}

type Pickers = { [N in CollectiveName]: Picker<N> };

function unknownName(what: string, name: string, valid: string[], more: string = ""): InputError {
  const fix = [didYouMean(name, valid), `Choose from ${valid.join(", ")}${more}.`].filter(Boolean).join(" ");
  return new InputError(`unknown ${what} "${name}"`, { fix });
}

async function pickerFor<N extends CollectiveName>(name: N, choice: string, notify: Notify): Promise<Picker<N>> {
  const listings: Listings<N> = CATALOGUE[name];
  if (Object.hasOwn(SELECTORS, choice)) return new Picker(listings, SELECTORS[choice].rules[name]);
  if (Object.hasOwn(listings, choice)) return new Picker(listings, choice, (text) => notify(`smpi/${name}:${text}`));
  const valid = [...Object.keys(listings), ...Object.keys(SELECTORS)];
  throw unknownName(`${name} algorithm`, choice, valid, `, or give the path of your own, such as ./my-${name}.ts`);
}

export async function selectAlgorithms({ selector, choices, notify }: SelectionOptions): Promise<AlgorithmSelection> {
  if (!Object.hasOwn(SELECTORS, selector)) throw unknownName("smpi/coll-selector", selector, Object.keys(SELECTORS));
  const entries: [CollectiveName, Picker<CollectiveName>][] = [];
  for (const name of COLLECTIVE_NAMES) entries.push([name, await pickerFor(name, choices[name] || selector, notify)]);
  const pickers = Object.fromEntries(entries) as Pickers;
  return {
    pick: (name, call) => pickers[name].pick(call),
    used: () => Object.fromEntries(entries.flatMap(([name, { used }]) => (used.size > 0 ? [[name, [...used]]] : []))),
  };
}
