import { InputError, type Notify } from "../src/support/errors.ts";
import { didYouMean } from "../src/support/suggest.ts";
import type { Algorithms, CollectiveName } from "./algorithm.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { CallShape, Choose, Listings } from "./listing.ts";
import { COLLECTIVE_NAMES } from "./names.ts";
import { SELECTORS } from "./selectors/index.ts";
import type { Rules } from "./selectors/selector.ts";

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

/** No built-in name has a dot or a slash. */
const PATH_SIGN: RegExp = /[./\\]/;

/** The choice for one operation. */
class Picker<N extends CollectiveName> {
  readonly used: Set<string> = new Set();
  private readonly listings: Listings<N>;
  private readonly rule: string | ((call: CallShape) => string);
  /** Hears of the first fallback only. */
  private onFallback: Notify | undefined;

  constructor(listings: Listings<N>, rule: string | ((call: CallShape) => string), onFallback?: Notify) {
    this.listings = listings;
    this.rule = rule;
    this.onFallback = onFallback;
  }

  pick(call: CallShape, choose: Choose): Algorithms[N] {
    let name = typeof this.rule === "string" ? this.rule : this.rule(call);
    let listing = this.listings[name];
    if (listing.limit && !listing.limit.need.isMet(call)) {
      const { need, otherwise } = listing.limit;
      this.onFallback?.(`${name} needs ${need.what}; falling back to ${otherwise}`);
      this.onFallback = undefined;
      name = otherwise;
      listing = this.listings[name];
    }
    this.used.add(name);
    return "run" in listing ? listing.run : listing.compose(choose, call);
  }
}

function unknownName(what: string, name: string, valid: string[], more: string = ""): InputError {
  // Names are often longer than one guesses: "binomial" is nearer to "knomial" than to "binomial_tree".
  const longer = valid.find((candidate) => candidate.toLowerCase().includes(name.toLowerCase()));
  const hint = longer ? `Did you mean "${longer}"?` : didYouMean(name, valid);
  const fix = [hint, `Choose from ${valid.join(", ")}${more}.`].filter(Boolean).join(" ");
  return new InputError(`unknown ${what} "${name}"`, { fix });
}

/** For a setting of one operation. */
async function chosenPicker<N extends CollectiveName>(name: N, choice: string, notify: Notify): Promise<Picker<N>> {
  const listings: Listings<N> = CATALOGUE[name];
  if (Object.hasOwn(SELECTORS, choice)) return selectorPicker(name, SELECTORS[choice].rules());
  if (Object.hasOwn(listings, choice)) return new Picker(listings, choice, (text) => notify(`smpi/${name}:${text}`));
  if (PATH_SIGN.test(choice)) {
    const { loadUserAlgorithm } = await import("./user/load.ts");
    return new Picker({ [choice]: { run: await loadUserAlgorithm(name, choice), summary: choice } }, choice);
  }
  const valid = [...Object.keys(listings), ...Object.keys(SELECTORS)];
  throw unknownName(`${name} algorithm`, choice, valid, `, or give the path of your own, such as ./my-${name}.ts`);
}

function selectorPicker<N extends CollectiveName>(name: N, rules: Rules): Picker<N> {
  return new Picker<N>(CATALOGUE[name], rules[name]);
}

export async function selectAlgorithms({ selector, choices, notify }: SelectionOptions): Promise<AlgorithmSelection> {
  if (!Object.hasOwn(SELECTORS, selector)) throw unknownName("smpi/coll-selector", selector, Object.keys(SELECTORS));
  const rules = SELECTORS[selector].rules();
  const entries: [CollectiveName, Picker<CollectiveName>][] = [];
  for (const name of COLLECTIVE_NAMES) {
    const choice = choices[name];
    entries.push([name, choice ? await chosenPicker(name, choice, notify) : selectorPicker(name, rules)]);
  }
  const pickers = Object.fromEntries(entries) as { [N in CollectiveName]: Picker<N> };
  const pick: Choose = (name, call) => pickers[name].pick(call, pick);
  return {
    pick,
    used: () => Object.fromEntries(entries.flatMap(([name, { used }]) => (used.size > 0 ? [[name, [...used]]] : []))),
  };
}
