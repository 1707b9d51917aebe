import { requireCompiled } from "../../support/code-cache.ts";
import { InputError } from "../../support/errors.ts";
import { MAX_NESTING } from "../limits.ts";

export interface XmlElement {
  readonly name: string;
  /** Trimmed, with XML's own entities replaced. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** The offset of its `<` in the text that was parsed. */
  readonly start: number;
}

/** With `preserveOrder`: the children under the element's name, and the attributes under ":@". */
type ParsedNode = Record<string | symbol, unknown>;

// The package's one-file CommonJS build loads several times faster than its tree of ES modules.
const { XMLParser, XMLValidator }: typeof import("fast-xml-parser") = requireCompiled("fast-xml-parser");

const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol;
const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }),
);
const PROLOG_TOKEN: RegExp = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|"[^"]*"|'[^']*'|<!?|>|[^\s<>"']+/gs;

/** The root element. `text` has LF line ends. */
export function parseXml(text: string, file: string): XmlElement {
  const body = blankProlog(text);
  const roots = new TreeReader(body, file).elements(parse(body, file));
  if (roots.length === 1) return roots[0];
  throw new InputError("an XML file has one root element", {
    file,
    line: roots[1]?.line,
    fix: "Put all in <platform>.",
  });
}

/** Replaces all before the root with spaces, so that no parser ever sees a DOCTYPE's address or entities. */
function blankProlog(text: string): string {
  let open = 0;
  for (const { 0: token, index } of text.matchAll(PROLOG_TOKEN)) {
    if (token === "<!") open++;
    else if (token === ">" && open > 0) open--;
    else if (open === 0 && !/^<[!?]/.test(token)) {
      return text.slice(0, index).replace(/[^\n]+/g, (run) => " ".repeat(run.length)) + text.slice(index);
    }
  }
  return "";
}

/** The parser forgives much, and gives no line for the rest. */
function validate(body: string, file: string): void {
  const verdict = XMLValidator.validate(body);
  if (verdict === true) return;
  const { msg, line } = verdict.err;
  if (!body.trimStart().startsWith("<")) {
    throw new InputError("this is not an XML platform", {
      file,
      fix: 'It should start with <platform version="4.1">.',
    });
  }
  // The validator reports several open elements as a JSON list, at line 1.
  const unclosed = /^Invalid '\[.*"([^"]+)"\s*\]' found/s.exec(msg)?.[1];
  throw new InputError(`malformed XML: ${unclosed ? `the file ends inside <${unclosed}>` : msg.slice(0, 200)}`, {
    file,
    line: unclosed ? body.trimEnd().split("\n").length : line,
    fix: "Check that tags are closed and that values are in straight quotes.",
  });
}

function parse(body: string, file: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    ignorePiTags: true,
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
    jPath: false,
    maxNestedTags: MAX_NESTING,
  });
  let nodes: ParsedNode[];
  try {
    nodes = parser.parse(body);
  } catch (error) {
    const { message } = error as Error;
    if (message.includes("nested tags")) {
      throw new InputError(`elements are nested deeper than the limit of ${MAX_NESTING}`, {
        file,
        fix: "Flatten the zones.",
      });
    }
    validate(body, file);
    throw new InputError(`malformed XML: ${message.slice(0, 200)}`, { file });
  }
  validate(body, file);
  return nodes;
}

/** Visits elements in the order of the text, counting lines as it goes. */
class TreeReader {
  private readonly body: string;
  private readonly file: string;
  private line: number = 1;
  private lineEnd: number;

  constructor(body: string, file: string) {
    this.body = body;
    this.file = file;
    this.lineEnd = body.indexOf("\n");
  }

  elements(nodes: ParsedNode[]): XmlElement[] {
    return nodes.filter((node) => !("#text" in node)).map((node) => this.element(node));
  }

  private element(node: ParsedNode): XmlElement {
    const name = Object.keys(node).find((key) => key !== ":@") as string;
    const { startIndex: start } = node[METADATA] as { startIndex: number };
    for (; this.lineEnd >= 0 && this.lineEnd < start; this.line++)
      this.lineEnd = this.body.indexOf("\n", this.lineEnd + 1);
    const { file, line } = this;
    const attributes = new Map<string, string>();
    for (const [key, value] of Object.entries(node[":@"] ?? {})) {
      attributes.set(key.slice(1), this.unescape(String(value).trim(), name));
    }
    const content = node[name] as ParsedNode[];
    const text = content.map((child) => child["#text"] ?? "").join("");
    return { name, attributes, text, file, line, start, children: this.elements(content) };
  }

  private unescape(value: string, element: string): string {
    return value.replace(/&(#?[\w.:-]+);/g, (reference, name: string) => {
      const code = name.startsWith("#") ? Number(`0${name.slice(1)}`) : 0;
      const character =
        Number.isInteger(code) && code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
      if (character !== undefined) return character;
      throw new InputError(`<${element}>: the entity ${reference.slice(0, 80)} is not expanded`, {
        file: this.file,
        line: this.line,
        fix: "Write its value out. Only XML's own five entities and character numbers are read.",
      });
    });
  }
}
