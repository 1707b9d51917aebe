import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { renderChart } from "../../src/plot/render.ts";

const axis = { label: "axis" };
const chart = (panel) => renderChart({ title: "title", panels: [{ x: axis, y: axis, ...panel }] });
const linePath = (svg) => [...svg.matchAll(/<path d="([^"]*)" fill="none" stroke="red"/g)][0][1];

test("all text stays text", () => {
  const text = `<script>"&'\u0001`;
  const series = [{ kind: "bar", name: text, color: text, points: [[0, 1]] }];
  const panel = { title: text, x: { label: text, categories: [text] }, y: { label: text, format: () => text }, series };
  const svg = renderChart({ title: text, subtitle: text, panels: [panel] });
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).not.toContain("<script>");
  expect(svg).not.toContain("\u0001");
});

test("a log axis spaces equal ratios equally, and breaks a line at what it cannot show", () => {
  const points = [1, 10, 0, 100].map((x) => [x, 1]);
  const path = linePath(chart({ x: { ...axis, scale: "log" }, series: [{ kind: "line", color: "red", points }] }));
  const steps = [...path.matchAll(/([ML])([\d.]+)/g)];
  expect(steps.map(([, verb]) => verb)).toEqual(["M", "L", "M"]);
  expect(steps[1][2] - steps[0][2]).toBeCloseTo(steps[2][2] - steps[1][2], 0);
});

test("bars rise from zero, side by side", () => {
  const series = [10, 30].map((y) => ({ kind: "bar", points: [[0, y]] }));
  const svg = chart({ x: { ...axis, categories: ["only"] }, series });
  const [a, b] = [...svg.matchAll(/<rect x="(.*?)" y=".*?" width="(.*?)" height="(.*?)"/g)].map((m) => m.map(Number));
  expect(b[3] / a[3]).toBeCloseTo(3, 1);
  expect(b[1]).toBeGreaterThan(a[1] + a[2]);
});

test.each([[[]], [[[5, 5]]], [[[0, Number.NaN]]]])("the points %j make a valid picture", (points) => {
  for (const scale of ["linear", "log"]) {
    const series = ["line", "scatter", "bar"].map((kind) => ({ kind, name: kind, points }));
    expect(chart({ x: { ...axis, scale }, y: { ...axis, scale }, series })).not.toMatch(/NaN|Infinity/);
  }
});
