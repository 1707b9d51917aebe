import { type PieceTable, parsePieces } from "../models/message-model.ts";
import { InputError, type InputErrorDetails } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import { parseQuantity, type Quantity } from "../support/units.ts";

/** How a setting's text becomes its value. */
export interface ValueKind<T> {
  /** For -help-cfg. */
  readonly unit: string;
  parse(text: string, name: string, place?: InputErrorDetails): T;
}

function refuse(name: string, text: string, place: InputErrorDetails | undefined, fix: string): never {
  throw new InputError(`${name} cannot be "${text}"`, { ...place, fix });
}

export const YES_OR_NO: ValueKind<boolean> = {
  unit: "yes or no",
  parse(text: string, name: string, place?: InputErrorDetails): boolean {
    if (/^(yes|on|true|1)$/i.test(text)) return true;
    return /^(no|off|false|0)$/i.test(text) ? false : refuse(name, text, place, "Write yes or no.");
  },
};

export const TEXT: ValueKind<string> = { unit: "a name", parse: (text: string): string => text };

export const LIST: ValueKind<string[]> = {
  unit: "names, with commas between",
  parse: (text: string): string[] => text.split(/[,;\s]+/).filter(Boolean),
};

export const INTEGER: ValueKind<number> = {
  unit: "a whole number",
  parse: (text: string, name: string, place?: InputErrorDetails): number =>
    /^-?\d{1,15}$/.test(text) ? Number(text) : refuse(name, text, place, "Write a whole number."),
};

export function amount(unit: string): ValueKind<number> {
  return {
    unit,
    parse(text: string, name: string, place?: InputErrorDetails): number {
      const value = text === "" ? Number.NaN : Number(text);
      return Number.isFinite(value) && value >= 0 ? value : refuse(name, text, place, `Write 0 or more, in ${unit}.`);
    },
  };
}

function quantity(kind: Quantity, unit: string): ValueKind<number> {
  return {
    unit,
    parse(text: string, name: string, place?: InputErrorDetails): number {
      const value = parseQuantity(text, kind, name, place);
      return value >= 0 ? value : refuse(name, text, place, "Write 0 or more.");
    },
  };
}

export const SECONDS: ValueKind<number> = quantity("time", "seconds");
export const BYTES: ValueKind<number> = quantity("size", "bytes");

export const RATE: ValueKind<number> = {
  unit: "bytes a second",
  parse: (text: string, name: string, place?: InputErrorDetails): number =>
    quantity("bandwidth", RATE.unit).parse(text, name, place) || refuse(name, text, place, "Write a rate above 0."),
};

export const SPEED_OR_AUTO: ValueKind<number | "auto"> = {
  unit: "flops a second, or auto",
  parse(text: string, name: string, place?: InputErrorDetails): number | "auto" {
    if (text === "auto") return text;
    const speed = parseQuantity(text, "speed", name, place);
    return speed > 0 ? speed : refuse(name, text, place, "Write a speed above 0, such as 2Gf, or auto.");
  },
};

export function oneOf<const T extends string>(...choices: T[]): ValueKind<T> {
  return {
    unit: choices.join(", "),
    parse(text: string, name: string, place?: InputErrorDetails): T {
      const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
      if (choice) return choice;
      return refuse(name, text, place, `${didYouMean(text, choices) ?? ""} Choose from ${choices.join(", ")}.`.trim());
    },
  };
}

/** Also takes SimGrid's names for the ways of sharing, which all mean yes here. */
export const FOLDING: ValueKind<boolean> = {
  unit: YES_OR_NO.unit,
  parse: (text: string, name: string, place?: InputErrorDetails): boolean =>
    /^(global|local)$/.test(text) || YES_OR_NO.parse(text, name, place),
};

function pieces(
  unit: string,
  valueCount: number,
  allowed: (value: number) => boolean,
  fix: string,
): ValueKind<PieceTable> {
  return {
    unit,
    parse(text: string, name: string, place?: InputErrorDetails): PieceTable {
      const table = parsePieces(text, valueCount);
      return table?.every(({ values }) => values.every(allowed)) ? table : refuse(name, text, place, fix);
    },
  };
}

const FACTOR_FORM = "bytes:factor;...";
const FACTOR_EXAMPLE = "Write one factor, or a table in quotes such as '0:1.2;65536:0.9'";

export const LATENCY_FACTORS: ValueKind<PieceTable> = pieces(
  FACTOR_FORM,
  1,
  (factor) => factor >= 0,
  `${FACTOR_EXAMPLE}, with no factor below 0.`,
);
export const BANDWIDTH_FACTORS: ValueKind<PieceTable> = pieces(
  FACTOR_FORM,
  1,
  (factor) => factor > 0,
  `${FACTOR_EXAMPLE}, with every factor above 0.`,
);
export const OVERHEADS: ValueKind<PieceTable> = pieces(
  "bytes:seconds:seconds a byte;...",
  2,
  () => true,
  "Write a table in quotes, such as '0:8e-6:7e-10;2000:2e-5:3e-10'.",
);
