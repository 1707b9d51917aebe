import { InputError } from "../../support/errors.ts";
import { LATER } from "../device/choices.ts";
import type { Execution } from "../device/execution.ts";
import type { Buffering } from "../device/rules.ts";

/** All that it takes to run one execution again. */
export interface Schedule {
  readonly size: number;
  readonly buffering: Buffering;
  readonly choices: readonly number[];
  readonly cancelledSites: readonly number[];
}

const FORM: RegExp = /^(\d+):(zero|infinite|mixed)(?::([\dLx.]*))?(?::c(\d+(?:\.\d+)*))?$/;
const RUN: RegExp = /^(\d+|L)(?:x(\d+))?$/;
const MOST_CHOICES = 1 << 24;
const SHORTEST_RUN = 3;

export function scheduleOf({ size, rules, choices }: Execution): Schedule {
  const { buffering, cancelledSites } = rules;
  return { size, buffering, choices: choices.made.map(({ taken }) => taken), cancelledSites: [...cancelledSites] };
}

/** RANKS:BUFFERING:CHOICES, such as 4:zero:1.L.0x5, with no character that a shell would touch. */
export function formatSchedule({ size, buffering, choices, cancelledSites }: Schedule): string {
  const words: string[] = [];
  for (let start = 0, end = 0; start < choices.length; start = end) {
    while (choices[end] === choices[start]) end++;
    const word = choices[start] === LATER ? "L" : String(choices[start]);
    words.push(...(end - start < SHORTEST_RUN ? new Array(end - start).fill(word) : [`${word}x${end - start}`]));
  }
  const sites = cancelledSites.length > 0 ? `c${cancelledSites.join(".")}` : "";
  return [size, buffering, words.join("."), sites].filter(Boolean).join(":");
}

export function parseSchedule(text: string): Schedule {
  const fault = new InputError(`"${text}" is not a schedule`, {
    fix: "Copy it from the report of a failure. It looks like 4:zero:1.0.0.",
  });
  const [, size, buffering, words, sites] = FORM.exec(text.trim()) ?? [];
  if (!size) throw fault;
  const choices: number[] = [];
  for (const word of words ? words.split(".") : []) {
    const [, choice, times = "1"] = RUN.exec(word) ?? [];
    if (!choice || choices.length + Number(times) > MOST_CHOICES) throw fault;
    for (let i = 0; i < Number(times); i++) choices.push(choice === "L" ? LATER : Number(choice));
  }
  const cancelledSites = sites?.split(".").map(Number) ?? [];
  return { size: Number(size), buffering: buffering as Buffering, choices, cancelledSites };
}
