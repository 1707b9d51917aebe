import { ARGUMENTS, type Choices, isSetting, RUN_FLAGS } from "../scenario.ts";
import { splitWords } from "./words.ts";

/** The arguments of the smpirun that makes one run. */
export function smpirunWords(program: string, ranks: number, choices: Choices): string[] {
  const flags = Object.entries(choices).flatMap(([name, value]) => {
    if (isSetting(name)) return [`--cfg=${name}:${value}`];
    if (name === "sample") return splitWords(value).flatMap((place) => ["-sample", place]);
    return RUN_FLAGS.includes(name) ? [`-${name}`, value] : [];
  });
  return ["-np", String(ranks), ...flags, "--", program, ...splitWords(choices[ARGUMENTS] ?? "")];
}
