/** `value` to at most `digits` significant digits, with no trailing zeros. */
export function significant(value: number, digits: number = 3): string {
  return String(Number(value.toPrecision(digits)));
}

const PREFIXES = ["", "k", "M", "G", "T", "P", "E"];

/** With a decimal prefix: `withPrefix(1.25e9, "B/s")` is "1.25 GB/s". */
export function withPrefix(value: number, unit: string): string {
  let step = 0;
  while (step < PREFIXES.length - 1 && Math.abs(value) >= 999.5 * 1000 ** step) step++;
  return `${significant(value / 1000 ** step)} ${PREFIXES[step]}${unit}`;
}

export function formatBytes(bytes: number): string {
  return withPrefix(bytes, "B");
}

export function formatSeconds(seconds: number, digits: number = 3): string {
  const size = Math.abs(seconds);
  if (size === 0 || size >= 1) return `${size >= 10 ** digits ? Math.round(seconds) : significant(seconds, digits)} s`;
  if (size >= 1e-3) return `${significant(seconds * 1e3, digits)} ms`;
  if (size >= 1e-6) return `${significant(seconds * 1e6, digits)} µs`;
  return `${significant(seconds * 1e9, digits)} ns`;
}

/** A whole number with thousands separators. Avoids `Intl`, which is slow to start. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 rank", "1,024 ranks". */
export function plural(count: number, noun: string, nouns: string = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

/** Ascending numbers as runs, "0-3, 7, 9-10", cut short after `mostRuns`. */
export function formatRanges(numbers: readonly number[], mostRuns: number = 6): string {
  const runs: string[] = [];
  let first = 0;
  while (first < numbers.length && runs.length < mostRuns) {
    let last = first;
    while (numbers[last + 1] === numbers[last] + 1) last++;
    runs.push(last > first ? `${numbers[first]}-${numbers[last]}` : `${numbers[first]}`);
    first = last + 1;
  }
  return runs.join(", ") + (first < numbers.length ? ` and ${formatCount(numbers.length - first)} more` : "");
}

/** Left-aligned columns, two spaces apart, a line a row. */
export function formatTable(rows: readonly (readonly string[])[], indent: string = ""): string {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  return rows.map((row) => (indent + row.map((cell, i) => cell.padEnd(widths[i])).join("  ")).trimEnd()).join("\n");
}
