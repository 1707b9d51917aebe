import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitModel } from "../../calibration/fit/fit.ts";
import { fitSegments } from "../../calibration/fit/segments.ts";
import { predictTime } from "../../calibration/measurement.ts";
import { ETHERNET, logSpaced, measure, seededRandom, timeOf } from "./networks.ts";

const totalError = (predict, points) =>
  points.reduce((sum, p) => sum + Math.abs(Math.log(predict(p.size) / p.time)), 0);
const errorOf = (segments, points) => totalError((size) => predictTime(segments, size), points);

/** Every way to cut `points` into `count` runs of at least `shortest`. */
function* cuttings(points, count, shortest) {
  if (count === 1) yield [points];
  for (let end = shortest; count > 1 && end <= points.length - shortest; end++) {
    for (const rest of cuttings(points.slice(end), count - 1, shortest)) yield [points.slice(0, end), ...rest];
  }
}

/** Segments that jump by 30% to 100%, at breakpoints octaves apart. */
function randomNetwork(count, seed) {
  const random = seededRandom(seed);
  const lines = [[0, 10 ** (-6 + 2 * random()), 0]];
  lines[0][2] = lines[0][1] / (200 + 5000 * random());
  for (let i = 1; i < count; i++) {
    const from = Math.round(2 ** (5 + (15 * (i - 0.5 * random())) / count));
    const time = timeOf(lines, from) * (1.3 + 0.7 * random());
    const transferShare = 0.1 + 0.6 * random();
    lines.push([from, time * (1 - transferShare), (time * transferShare) / from]);
  }
  return lines;
}

describe("the fit", () => {
  test("recovers known segments from noisy data", () => {
    const cases = fc.record({
      count: fc.integer({ min: 1, max: 4 }),
      points: fc.constantFrom(100, 150, 600),
      noise: fc.constantFrom(0.002, 0.01, 0.02),
      seed: fc.nat(),
    });
    const recovers = ({ count, points, noise, seed }) => {
      const [lines, sizes] = [randomNetwork(count, seed), logSpaced(points)];
      const segments = fitSegments(measure(lines, sizes, noise, seed), "log-error");
      const firstMeasured = (from) => sizes.find((size) => size >= from);
      expect(segments.map(({ from }) => firstMeasured(from))).toEqual(lines.map(([from]) => firstMeasured(from)));
      expect(errorOf(segments, measure(lines, sizes)) / sizes.length).toBeLessThan(noise);
    };
    fc.assert(fc.property(cases, recovers), { seed: 6, numRuns: 30 });
  });

  test("is at least as good as every cutting into lines through two points", () => {
    const bestThroughPairs = (run) =>
      Math.min(
        ...run.flatMap((p) =>
          run.map((q) => {
            const slope = p === q ? 0 : (q.time - p.time) / (q.size - p.size);
            const allowed = slope >= 0 && p.time - slope * (p.size + 16) >= 0;
            return allowed ? totalError((size) => p.time + slope * (size - p.size), run) : Infinity;
          }),
        ),
      );
    const isExact = (seed, count) => {
      const points = measure(ETHERNET, logSpaced(13), 0.2, seed);
      const totals = [...cuttings(points, count, 2)].map((runs) =>
        runs.reduce((sum, r) => sum + bestThroughPairs(r), 0),
      );
      const segments = fitSegments(points, "log-error", count);
      expect(segments).toHaveLength(count);
      expect(errorOf(segments, points)).toBeLessThanOrEqual(Math.min(...totals) + 1e-9);
    };
    fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 4 }), isExact), { seed: 6, numRuns: 25 });
  });

  test("does as well on many points as the exhaustive search does on few", () => {
    for (const seed of [1, 2, 3]) {
      const points = measure(randomNetwork(4, seed), logSpaced(150), 0.05, seed);
      const twice = points.flatMap((point) => [point, point]);
      const [few, many] = [points, twice].map((data) => errorOf(fitSegments(data, "log-error", 4), points));
      expect(many / few).toBeCloseTo(1, 2);
    }
  });

  test("finds a short segment in dense data", () => {
    const lines = [ETHERNET[0], [3000, 230e-6, 4e-8], [3060, ...ETHERNET[0].slice(1)]];
    const sizes = Array.from({ length: 5000 }, (_, i) => i);
    expect(fitModel(measure(lines, sizes, 0.01)).segments.map(({ from }) => from)).toEqual([0, 3000, 3060]);
  });

  test("maximises the product of correlation coefficients when asked", () => {
    const pearson = (run) => {
      const mean = (value) => run.reduce((sum, point) => sum + value(point), 0) / run.length;
      const covariance = (a, b) => mean((p) => p[a] * p[b]) - mean((p) => p[a]) * mean((p) => p[b]);
      return covariance("size", "time") / Math.sqrt(covariance("size", "size") * covariance("time", "time"));
    };
    const product = (runs) => runs.reduce((all, run) => all * Math.max(0, pearson(run)), 1);
    const points = measure(ETHERNET, logSpaced(40), 0.02);
    const best = [...cuttings(points, 3, 3)].reduce((a, b) => (product(b) > product(a) ? b : a));
    const { segments } = fitModel(points, { objective: "correlation", segments: 3 });
    expect(segments.map(({ from }) => points.find(({ size }) => size >= from))).toEqual(best.map((run) => run[0]));
  });

  test("places correlation breakpoints between the lines of its grid", () => {
    const sizes = Array.from({ length: 3000 }, (_, i) => 50 * i);
    const segments = fitSegments(measure(ETHERNET, sizes), "correlation", 3);
    expect(segments.map(({ from }) => Math.ceil(from / 50) * 50)).toEqual([0, 1500, 65550]);
  });

  test("sets outliers aside: at the first size, in a burst and among repeats", () => {
    const points = measure(ETHERNET, logSpaced(80), 0.005);
    const spoilt = points.map((p, i) => ({ ...p, time: p.time * ({ 0: 30, 20: 0.2, 40: 8, 41: 8 }[i] ?? 1) }));
    const fit = fitModel([...spoilt, { ...points[60], time: points[60].time * 5 }]);
    expect(fit.outliers.map(({ size }) => size)).toEqual([0, 20, 40, 41, 60].map((i) => points[i].size));
    expect(fit.segments).toHaveLength(3);
    expect(fit.errorWithoutOutliers.worst).toBeLessThan(0.03);
    expect(fit.error.worst).toBeGreaterThan(20);
  });

  test("never has a negative latency or slope, whatever the times", () => {
    const point = fc.record({ size: fc.nat(1e7), time: fc.double({ min: 1e-7, max: 10, noNaN: true }) });
    const points = fc.uniqueArray(point, { minLength: 4, maxLength: 30, selector: ({ size }) => size });
    const isPhysical = (data, objective) => {
      const { segments, crossValidated } = fitModel(data, { objective });
      for (const { latency, slope } of segments) expect(latency > 0 && slope >= 0).toBe(true);
      expect(crossValidated.worst).toBeLessThan(Infinity);
    };
    fc.assert(fc.property(points, fc.constantFrom("log-error", "correlation"), isPhysical), { seed: 6, numRuns: 150 });
  });

  test("shows in cross-validation what too many segments hide in the fitted error", () => {
    const points = measure([ETHERNET[0]], logSpaced(40), 0.05);
    const [one, many] = [1, 12].map((segments) => fitModel(points, { segments }));
    expect(many.error.mean).toBeLessThan(one.error.mean / 2);
    expect(many.crossValidated.mean).toBeGreaterThan(one.crossValidated.mean);
  });
});
