/** Lines of one-way time, as [first size, latency, seconds a byte]. */
export const ETHERNET = [
  [0, 50e-6, 4e-8],
  [1500, 130e-6, 1.2e-8],
  [65536, 600e-6, 8.5e-9],
];

export function timeOf(lines, size) {
  const [, latency, slope] = lines.findLast(([from]) => from <= size);
  return latency + slope * size;
}

export function logSpaced(count, octaves = 22) {
  return [...new Set(Array.from({ length: count }, (_, i) => Math.round(2 ** ((octaves * i) / (count - 1)))))];
}

/** Uniform on (0, 1). */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
}

/** With log-normal noise of this deviation. */
export function measure(lines, sizes, noise = 0, seed = 1) {
  const random = seededRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  return sizes.map((size) => ({ size, time: timeOf(lines, size) * Math.exp(noise * normal()) }));
}

export function asCsv(measurements) {
  return `bytes,time (s)\n${measurements.map(({ size, time }) => `${size},${time}\n`).join("")}`;
}
