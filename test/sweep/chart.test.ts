import { expect, test } from "vitest";
import { renderChart } from "../../src/plot/render.ts";
import { sweepChart } from "../../src/sweep/chart.ts";

function row(choices, ranks, time, repeat = 1) {
  const [status, figures] = time === undefined ? ["exception", {}] : ["ok", { simulated_time: time }];
  return { choices, ranks, repeat, status, figures, reason: "", program: "app.ts", inputs: "" };
}
const valuesOf = ({ series }) => Object.fromEntries(series.map(({ name, points }) => [name, points.join(" ")]));

test("lines are medians, and speed-up starts where every line has a time", () => {
  const [a, b] = [{ platform: "a" }, { platform: "b" }];
  const rows = [row(a, 1, 9), row(a, 2, 8), row(a, 4, 100), row(a, 4, 2, 2), row(a, 4, 1, 3)];
  const { panels, subtitle } = sweepChart([...rows, row(b, 1), row(b, 2, 6), row(b, 4, 4)]);
  expect(panels.map(valuesOf)).toEqual([
    { a: "1,9 2,8 4,2", b: "2,6 4,4" },
    { ideal: "2,1 4,2", a: `1,${8 / 9} 2,1 4,4`, b: "2,1 4,1.5" },
  ]);
  expect(subtitle).toBe("1 failed run left out; medians of the repeats");
});

test("one rank count gives bars", () => {
  const { panels } = sweepChart([row({ platform: "a" }, 4, 6), row({ platform: "b" }, 4, 2)]);
  expect(panels[1]).toMatchObject({ title: "Speed-up over a", x: { categories: ["a", "b"] } });
  expect(panels.map(({ series }) => series[0].points.join(" "))).toEqual(["0,6 1,2", "0,1 1,3"]);
});

test("more scenarios than colours are spread over panels", () => {
  const choices = [..."abcde"].flatMap((platform) => ["x", "y"].map((words) => ({ platform, arguments: words })));
  const { panels } = sweepChart(choices.flatMap((each) => [row(each, 1, 2), row(each, 2, 1)]));
  expect(panels.map(({ title, series }) => `${title} ${series.length}`)).toEqual(["x 5", "x 6", "y 5", "y 6"]);
});

test.each([[[undefined]], [[0]], [[undefined, undefined]], [[0, 0]], [[0, 1]]])("times of %j can be drawn", (times) => {
  expect(renderChart(sweepChart(times.map((time, i) => row({}, i + 1, time))))).not.toMatch(/NaN|Infinity|undefined/);
});
