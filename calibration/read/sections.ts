import { InputError } from "../../src/support/errors.ts";
import type { ReadContext, TextLine } from "./rows.ts";

/** The lines from one title to the next. */
export interface Section {
  readonly name: string;
  readonly line: number;
  readonly lines: TextLine[];
}

/** Cuts at each line that matches `title`, whose first group is the name. What precedes the first is dropped. */
export function splitSections(lines: readonly TextLine[], title: RegExp): Section[] {
  const sections: Section[] = [];
  for (const line of lines) {
    const name = title.exec(line.text)?.[1];
    if (name === undefined) sections.at(-1)?.lines.push(line);
    else sections.push({ name: name.trim(), line: line.number, lines: [] });
  }
  return sections;
}

/** All sections of one name: that which the user asked for, or else the first to match `preferred`, taken in order. */
export function chooseSections(
  sections: readonly Section[],
  preferred: readonly RegExp[],
  { file, block, notify }: ReadContext,
): Section[] {
  const names = [...new Set(sections.map(({ name }) => name))];
  const chosen =
    block === undefined
      ? preferred.flatMap((pattern) => names.filter((name) => pattern.test(name)))[0]
      : names.find((name) => name.toLowerCase() === block.toLowerCase());
  const listed = (some: string[]): string => some.map((name) => `"${name}"`).join(", ");
  if (chosen === undefined) {
    const cause = `no ${block === undefined ? "ping-pong results" : `block "${block}"`} here, only ${listed(names)}`;
    const fix = "Run the ping-pong benchmark, or name the block that holds one with --block NAME.";
    throw new InputError(cause, { file, line: sections[0].line, fix });
  }
  if (names.length > 1 && block === undefined) {
    const others = listed(names.filter((name) => name !== chosen));
    notify(`${file}: reading "${chosen}" and not ${others}; --block NAME picks another`);
  }
  return sections.filter(({ name }) => name === chosen);
}
