import { InputError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import { parseQuantity, type Quantity } from "../support/units.ts";

// Each reader checks one value from XML or from a module; `subject` is its attribute or option, for errors.

function quoted(value: unknown): string {
  return `"${String(value).slice(0, 80)}"`;
}

function present(value: unknown, subject: string): string {
  if (value === undefined || value === null) throw new InputError(`${subject} is missing`);
  return String(value).trim();
}

function readPositive(value: unknown, quantity: Quantity, subject: string, example: string): number {
  const amount = parseQuantity(present(value, subject), quantity, subject);
  if (amount > 0) return amount;
  throw new InputError(`${subject}: a ${quantity} must be above zero, not ${quoted(value)}`, {
    fix: `Write it like ${example}. To turn something off, use a state profile.`,
  });
}

export function readBandwidth(value: unknown, subject: string): number {
  return readPositive(value, "bandwidth", subject, "125MBps or 1Gbps");
}

export function readSpeed(value: unknown, subject: string): number {
  return readPositive(value, "speed", subject, "1Gf");
}

export function readLatency(value: unknown, subject: string): number {
  const seconds = parseQuantity(present(value, subject), "time", subject);
  if (seconds >= 0) return seconds;
  throw new InputError(`${subject}: a time cannot be negative, as ${quoted(value)} is`, { fix: "Use 0 or more." });
}

export function readWhole(value: unknown, subject: string, least: number = 1): number {
  const text = present(value, subject);
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InputError(`${subject}: ${quoted(value)} is not a whole number of at least ${least}`);
}

export function readName(value: unknown, subject: string): string {
  const name = present(value, subject);
  if (name === "") throw new InputError(`${subject} is empty`, { fix: "Give it a name." });
  return name;
}

/** Case does not matter. */
export function readChoice<T extends string>(value: unknown, choices: readonly T[], subject: string): T {
  const text = present(value, subject);
  const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
  if (choice !== undefined) return choice;
  const fix = [didYouMean(text, choices), `The choices are ${choices.join(", ")}.`].filter(Boolean).join(" ");
  throw new InputError(`${subject}: unknown value ${quoted(value)}`, { fix });
}

/** Refuses names that are not `known`: a misspelt optional one would otherwise go unnoticed. */
export function checkNames(names: Iterable<string>, known: readonly string[], what: string): void {
  for (const name of names) {
    if (known.includes(name)) continue;
    const fix = didYouMean(name, known) ?? (known.length > 0 ? `It takes ${known.join(", ")}.` : "Remove it.");
    throw new InputError(`unknown ${what} ${quoted(name)}`, { fix });
  }
}
