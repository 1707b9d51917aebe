/** A number as people write it, in any locale, perhaps with a unit behind it. */
const NUMERAL = /^([-+−]?(?:\d{1,3}(?:[ '’]\d{3})+|\d|(?=[.,]\d))[\d.,]*(?:e[-+]?\d+)?)\s?(\p{L}*)$/iu;

export type DecimalMark = "." | ",";

export interface Numeral {
  readonly digits: string;
  /** Empty when there is none. */
  readonly unit: string;
}

export function toNumeral(cell: string | undefined): Numeral | undefined {
  const match = NUMERAL.exec(cell ?? "");
  return match ? { digits: match[1], unit: match[2] } : undefined;
}

const GROUPED: Record<DecimalMark, RegExp> = {
  ".": /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

/** NaN if the digits make no sense with this decimal mark. */
export function numberFrom(digits: string, mark: DecimalMark): number {
  const bare = digits.replace(/[ '’]/g, "").replace("−", "-");
  const grouping = mark === "." ? "," : ".";
  if (bare.includes(grouping) && !GROUPED[mark].test(bare)) return Number.NaN;
  return Number(bare.replaceAll(grouping, "").replace(",", "."));
}

/** In a count of bytes, which has no fraction, the mark in 1,024 or 1.024 can only group thousands. */
export function wholeNumberFrom(digits: string): number {
  const readings = [numberFrom(digits, "."), numberFrom(digits, ",")].filter((value) => !Number.isNaN(value));
  return readings.length > 0 ? Math.max(...readings) : Number.NaN;
}

/**
 * The decimal mark of a column, given in the order of its sizes. Usually one mark alone makes sense of it. Where both
 * do, as in 980 then 1,020, the wrong one makes the values leap a thousandfold. Undefined if nothing tells them apart.
 */
export function decimalMarkOf(column: readonly string[]): DecimalMark | undefined {
  if (!column.some((digits) => /[.,]/.test(digits))) return ".";
  const [point, comma] = ([".", ","] as const).map((mark) => column.map((digits) => numberFrom(digits, mark)));
  const unreadable = point.filter(Number.isNaN).length - comma.filter(Number.isNaN).length;
  const lead = unreadable !== 0 ? unreadable : Math.trunc(roughness(point) - roughness(comma));
  if (lead === 0) return undefined;
  return lead < 0 ? "." : ",";
}

function roughness(values: readonly number[]): number {
  const logs = values.filter((value) => value > 0).map(Math.log);
  return logs.reduce((sum, log, i) => sum + (i > 0 ? Math.abs(log - logs[i - 1]) : 0), 0);
}
