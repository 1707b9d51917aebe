import MagicString from "magic-string";
import type { ts as Ts } from "ts-morph";
import { ts } from "./compiler.ts";

interface Range {
  readonly start: number;
  readonly end: number;
}

interface Wrapping extends Range {
  readonly before: string;
  readonly after: string;
}

interface Replacement extends Range {
  readonly text: string;
}

function rangeOf(node: Ts.Node): Range {
  return { start: node.getStart(), end: node.end };
}

/** Collects the changes that several passes make to one text, and nests them properly whatever their order. */
export class Edits {
  private readonly text: string;
  private readonly wrappings: Wrapping[] = [];
  private readonly replacements: Replacement[] = [];

  constructor(text: string) {
    this.text = text;
  }

  get count(): number {
    return this.wrappings.length + this.replacements.length;
  }

  /** Of two wrappings around the same node, the earlier goes outside. */
  wrap(node: Ts.Node, before: string, after: string): void {
    this.wrapRange(rangeOf(node), before, after);
  }

  /** Wraps what is between the braces. */
  wrapInside(block: Ts.Block, before: string, after: string): void {
    this.wrapRange({ start: block.getStart() + 1, end: block.end - 1 }, before, after);
  }

  wrapRange(range: Range, before: string, after: string): void {
    this.wrappings.push({ ...range, before, after });
  }

  /** Nothing inside the node may be edited too. */
  replace(node: Ts.Node, text: string): void {
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
    this.replaceRange(rangeOf(node), isShorthand ? `${node.getText()}: ${text}` : text);
  }

  replaceRange(range: Range, text: string): void {
    this.replacements.push({ ...range, text });
  }

  /** Takes the line break before the node with it. */
  remove(node: Ts.Node): void {
    const start = node.getStart();
    const lineStart = this.text.lastIndexOf("\n", start);
    const beginsLine = lineStart >= 0 && this.text.slice(lineStart, start).trim() === "";
    this.replaceRange({ start: beginsLine ? lineStart : start, end: node.end }, "");
  }

  apply(): MagicString {
    const result = new MagicString(this.text);
    for (const { start, end, text } of this.replacements) result.update(start, end, text);
    const outermostFirst = this.wrappings.toSorted((a, b) => a.start - b.start || b.end - a.end);
    for (const { start, end, before, after } of outermostFirst) {
      if (start === end) result.appendRight(start, before + after);
      else result.appendRight(start, before).prependLeft(end, after);
    }
    return result;
  }
}
