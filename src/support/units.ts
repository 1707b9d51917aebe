import { InputError, type InputErrorDetails } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

export type Quantity = "time" | "bandwidth" | "speed" | "size";

const DECIMAL = ["k", "M", "G", "T", "P", "E", "Z", "Y"];
const BINARY = ["Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"];
const SPELLED = ["kilo", "mega", "giga", "tera", "peta", "exa", "zeta", "yotta"];

function prefixed(unit: string, value: number, prefixes: string[], base: number): [string, number][] {
  return [[unit, value], ...prefixes.map((prefix, i): [string, number] => [prefix + unit, value * base ** (i + 1)])];
}

function dataUnits(suffix: string): Map<string, number> {
  const [byte, bit] = [`B${suffix}`, `b${suffix}`];
  return new Map([
    ...prefixed(byte, 1, DECIMAL, 1000),
    ...prefixed(byte, 1, BINARY, 1024),
    ...prefixed(bit, 1 / 8, DECIMAL, 1000),
    ...prefixed(bit, 1 / 8, BINARY, 1024),
    [`K${byte}`, 1000],
    [`K${bit}`, 1000 / 8],
  ]);
}

const TIMES = { w: 604800, d: 86400, h: 3600, m: 60, s: 1, ms: 1e-3, us: 1e-6, µs: 1e-6, ns: 1e-9, ps: 1e-12 };

const UNITS: Record<Quantity, Map<string, number>> = {
  time: new Map(Object.entries(TIMES)),
  bandwidth: dataUnits("ps"),
  size: dataUnits(""),
  speed: new Map([...prefixed("f", 1, DECIMAL, 1000), ...prefixed("flops", 1, SPELLED, 1000)]),
};

const EXAMPLES: Record<Quantity, string> = {
  time: "50us, 2ms or 1.5s",
  bandwidth: "125MBps (bytes) or 1Gbps (bits)",
  speed: "500Mf or 2Gf",
  size: "4096, 64KiB or 1MB",
};

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)\s*([\p{L}/]*)$/u;

/**
 * Reads a number with one of SimGrid's units into seconds, bytes a second, flops a second or bytes, which are also
 * what a bare number means. `subject` names the value in errors, such as `bw of <cluster id="c">`.
 */
export function parseQuantity(text: string, quantity: Quantity, subject: string, place?: InputErrorDetails): number {
  const examples = `Write it like ${EXAMPLES[quantity]}.`;
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim()) ?? [];
  const scale = unit === "" ? 1 : UNITS[quantity].get(unit);
  if (unit !== undefined && scale === undefined) {
    const fix = [didYouMean(unit, UNITS[quantity].keys()), examples].filter(Boolean).join(" ");
    throw new InputError(`${subject}: unknown ${quantity} unit "${unit}"`, { ...place, fix });
  }
  const value = Number(digits) * (scale ?? 1);
  if (Number.isFinite(value)) return value;
  throw new InputError(`${subject}: "${text.slice(0, 80)}" is not a ${quantity}`, { ...place, fix: examples });
}
