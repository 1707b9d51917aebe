import { InputError } from "../../src/support/errors.ts";
import { escapeMarkup } from "../../src/support/markup.ts";
import { decodeText, type Encoding } from "../../src/support/read-text.ts";

/** A stretch of the file, and its text or the text to put there. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Comments and the like are matched too, so that what looks like a tag inside them is passed over. */
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(\/?[\w:-]+)(?:"[^"]*"|'[^']*'|[^"'>])*>/gs;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/dg;
const RELATIVE_FILE = /\s(?:\w+_)?file\s*=\s*["'](?![/"'])/;
/** What may follow a tag on its line, and belongs with it. */
const REST_OF_LINE = /^[ \t]*(?:<!--(?:(?!-->).)*-->[ \t]*)?(?=[\r\n])/;

/** Edits the `<config>` of a platform file. Every other byte stays, whatever the encoding and line ends. */
export class PlatformText {
  private readonly encoding: Encoding;
  private readonly text: string;
  private readonly root: Stretch;
  private readonly config: Stretch | undefined;
  private readonly props: Stretch[] = [];
  private readonly edits: Stretch[] = [];
  private readonly newProps: string[] = [];
  private readonly newConfigs: string[] = [];
  /** Whether it names a profile or an included file by a relative path. */
  readonly namesOtherFiles: boolean = false;

  constructor(bytes: Buffer, file: string) {
    this.encoding = decodeText(bytes).encoding;
    // Unlike a TextDecoder, this keeps a byte-order mark.
    this.text = this.inOrder(bytes).toString(this.nodeEncoding());
    let root: Stretch | undefined;
    let inConfig = false;
    for (const { 0: text, 1: name, index: start } of this.text.matchAll(MARKUP)) {
      if (name === undefined) continue;
      const tag = { start, end: start + text.length, text };
      if (name === "platform") root ??= tag;
      if (name === "config" || name === "/config") inConfig = name === "config" && !text.endsWith("/>");
      if (inConfig) this.config ??= tag;
      if (inConfig && name === "prop") this.props.push(tag);
      this.namesOtherFiles ||= RELATIVE_FILE.test(text);
    }
    if (!root)
      throw new InputError("there is no <platform> element", { file, fix: "Give --platform an XML platform." });
    this.root = root;
  }

  /** As written, entities and all. */
  propValues(id: string): string[] {
    return this.propsNamed([id]).map(({ value }) => value.text);
  }

  /** Changes each prop that has one of these names, or else adds one. The first name is the one written. */
  setProp(names: readonly string[], text: string): void {
    const present = this.propsNamed(names);
    if (present.length === 0) this.newProps.push(propTag(names[0], text));
    for (const { id, value } of present)
      this.edits.push({ ...id, text: names[0] }, { ...value, text: escapeMarkup(text) });
  }

  /** Adds a prop in a `<config>` of its own, since SimGrid keeps one value for an id in each. */
  addConfig(id: string, value: string): void {
    this.newConfigs.push(`<config>${propTag(id, value)}</config>`);
  }

  bytes(): Buffer {
    const { config, root, newProps } = this;
    const ownConfig = config ? [] : ["<config>", ...newProps.map((prop) => `  ${prop}`), "</config>"];
    const edits = [...this.edits, this.insertion(root, [...ownConfig, ...this.newConfigs])];
    if (config) edits.push(this.insertion(config, newProps));
    const edited = edits
      .sort((a, b) => b.start - a.start)
      .reduce((whole, { start, end, text }) => whole.slice(0, start) + text + whole.slice(end), this.text);
    return this.inOrder(Buffer.from(edited, this.nodeEncoding()));
  }

  private propsNamed(names: readonly string[]): { id: Stretch; value: Stretch }[] {
    return this.props.flatMap((tag) => {
      const [id, value] = [attribute(tag, "id"), attribute(tag, "value")];
      // Older files spell names with underscores.
      return id && value && names.includes(id.text.trim().replaceAll("_", "-")) ? [{ id, value }] : [];
    });
  }

  /** Lines after an opening tag, with the file's own line ends, indented like the line that follows. */
  private insertion(parent: Stretch, lines: readonly string[]): Stretch {
    const lineEnd = /\r\n|\r|\n/.exec(this.text)?.[0] ?? "\n";
    const rest = this.text.slice(parent.end);
    const indent = /[\r\n]([ \t]*)</.exec(rest)?.[1] ?? "";
    const at = parent.end + (REST_OF_LINE.exec(rest)?.[0].length ?? 0);
    return { start: at, end: at, text: lines.map((line) => lineEnd + indent + line).join("") };
  }

  private nodeEncoding(): BufferEncoding {
    return this.encoding === "utf-16be" ? "utf-16le" : this.encoding;
  }

  /** Node has no big-endian UTF-16. */
  private inOrder(bytes: Buffer): Buffer {
    return this.encoding === "utf-16be" ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes;
  }
}

function propTag(id: string, value: string): string {
  return `<prop id="${id}" value="${escapeMarkup(value)}"/>`;
}

function attribute(tag: Stretch, name: string): Stretch | undefined {
  const match = [...tag.text.matchAll(ATTRIBUTE)].find((candidate) => candidate[1] === name);
  const [start, end] = match?.indices?.[2] ?? match?.indices?.[3] ?? [];
  if (start === undefined || end === undefined) return undefined;
  return { start: tag.start + start, end: tag.start + end, text: tag.text.slice(start, end) };
}
