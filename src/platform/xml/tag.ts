import { InputError, type InputErrorDetails, isInputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { checkNames } from "../values.ts";
import type { XmlElement } from "./document.ts";
import { MACRO_ELEMENTS, RENAMED_ATTRIBUTES, RENAMED_ELEMENTS, SCHEMA } from "./schema.ts";

/** Checks one value; `subject` is the attribute as the file spells it. */
type Reader<T> = (value: string, subject: string) => T;

const IDENTIFYING: readonly string[] = ["id", "src", "dst", "trace", "element"];

/** An element of a platform file, seen under today's names and checked against the schema. */
export class Tag {
  readonly name: string;
  readonly element: XmlElement;
  /** The attributes' names in the file, by today's. */
  private readonly spellings: Map<string, string> = new Map();

  constructor(element: XmlElement) {
    this.element = element;
    this.name = RENAMED_ELEMENTS.get(element.name) ?? element.name;
    for (const written of element.attributes.keys()) {
      if (!/^(xmlns|xsi:)/.test(written)) this.spellings.set(RENAMED_ATTRIBUTES.get(written) ?? written, written);
    }
  }

  get place(): InputErrorDetails {
    return { file: this.element.file, line: this.element.line };
  }

  /** The elements inside, checked. */
  children(): Tag[] {
    return this.element.children.map((element) => {
      const child = new Tag(element);
      child.blame(() => child.check(this));
      return child;
    });
  }

  check(parent?: Tag): void {
    if (parent) this.checkPlace(parent);
    const schema = SCHEMA.get(this.name);
    if (!schema) return;
    checkNames(this.spellings.keys(), schema.attributes, "attribute");
    const missing = schema.required.find((name) => !this.spellings.has(name));
    if (missing) {
      throw new InputError(`the attribute ${missing} is missing`, { fix: `It needs ${schema.required.join(", ")}.` });
    }
    if (schema.children.length === 0) this.children();
  }

  /** The text of an attribute; empty if there is none. */
  text(name: string): string {
    return this.element.attributes.get(this.spellings.get(name) ?? name) ?? "";
  }

  read<T>(name: string, reader: Reader<T>): T {
    return reader(this.text(name), this.spellings.get(name) ?? name);
  }

  /** An empty attribute counts as none. */
  optional<T>(name: string, reader: Reader<T>): T | undefined {
    return this.text(name) === "" ? undefined : this.read(name, reader);
  }

  /** Runs `action`, and puts this element's file, line and name before the bad input that it finds. */
  blame<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (!isInputError(error) || error instanceof ElementError) throw error;
      const { name, attributes } = this.element;
      const known = IDENTIFYING.filter((key) => attributes.has(key));
      const shown = known.map((key) => ` ${key}="${attributes.get(key)?.slice(0, 80)}"`).join("");
      throw new ElementError(`<${name.slice(0, 80)}${shown}>: ${error.message}`, this.place);
    }
  }

  private checkPlace(parent: Tag): void {
    const allowed = SCHEMA.get(parent.name)?.children ?? [];
    if (allowed.includes(this.name)) return;
    if (MACRO_ELEMENTS.includes(this.name)) {
      throw new InputError("the macros of version 2 are not supported", {
        fix: "Use <cluster> and <route>, or write the platform in TypeScript.",
      });
    }
    const list = allowed.length > 0 ? `<${parent.element.name}> holds ${allowed.join(", ")}.` : "Close that one first.";
    if (SCHEMA.has(this.name)) throw new InputError(`this cannot stand inside <${parent.element.name}>`, { fix: list });
    throw new InputError("unknown element", { fix: didYouMean(this.name, allowed) ?? list });
  }
}

/** Already names its element, so that those around it add nothing. */
class ElementError extends InputError {}
