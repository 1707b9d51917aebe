/** The flags of smpirun that a sweep passes on, in the order of their columns. */
export const RUN_FLAGS: readonly string[] = ["platform", "hostfile", "bandwidth", "latency", "sample"];
export const ARGUMENTS = "arguments";

/** Values by column name: a flag of smpirun, a setting or the program's arguments. An empty value is left out. */
export type Choices = Readonly<Record<string, string>>;

/** One run of a sweep. */
export interface Scenario {
  readonly choices: Choices;
  readonly ranks: number;
  /** Counted from 1. */
  readonly repeat: number;
}

const byNumbersWithin: Intl.Collator = new Intl.Collator("en", { numeric: true });

function compareText(a: string, b: string): number {
  return a === b ? 0 : byNumbersWithin.compare(a, b) || (a < b ? -1 : 1);
}

export function isSetting(name: string): boolean {
  return name.includes("/");
}

/** The names that any of these scenarios chooses a value for, in an order that no command line changes. */
export function choiceNames(scenarios: readonly Scenario[]): string[] {
  const used = new Set(scenarios.flatMap(({ choices }) => Object.keys(choices)));
  return [...RUN_FLAGS, ...[...used].filter(isSetting).sort(), ARGUMENTS].filter((name) => used.has(name));
}

/** Those of the names whose value is not the same in all scenarios. */
export function varyingNames(scenarios: readonly Scenario[]): string[] {
  return choiceNames(scenarios).filter((name) =>
    scenarios.some(({ choices }) => choices[name] !== scenarios[0].choices[name]),
  );
}

/** Equal for the same run, whichever sweep it is part of. */
export function keyOf(scenario: Scenario): string {
  const { choices, ranks, repeat } = scenario;
  return JSON.stringify([ranks, repeat, choiceNames([scenario]).map((name) => [name, choices[name]])]);
}

export function inFixedOrder<T extends Scenario>(scenarios: readonly T[]): T[] {
  const names = choiceNames(scenarios);
  return [...scenarios].sort((a, b) => {
    const name = names.find((each) => a.choices[each] !== b.choices[each]);
    if (name === undefined) return a.ranks - b.ranks || a.repeat - b.repeat;
    return compareText(a.choices[name] ?? "", b.choices[name] ?? "");
  });
}

/** "cluster.xml, smpi/bcast:NTSL, --size 4". */
export function describeChoices(choices: Choices, names: readonly string[]): string {
  const describe = (name: string): string => {
    if (name === ARGUMENTS) return choices[name] ?? "no arguments";
    return isSetting(name) ? `${name}:${choices[name] ?? ""}` : choices[name];
  };
  return names.map(describe).join(", ");
}
