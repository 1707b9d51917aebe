import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { scratch, smpi } from "../support/commands.ts";
import { asCsv, ETHERNET, logSpaced, measure } from "./networks.ts";

const points = measure(ETHERNET, logSpaced(45));
const data = asCsv(points);

function calibrate(args, files = {}) {
  const folder = scratch({ "data.csv": data, ...files });
  const run = smpi(["calibrate", ...args], { cwd: folder });
  return { ...run, folder, read: (name) => readFileSync(path.join(folder, name), "utf8") };
}

describe("smpi calibrate", () => {
  test("prints segments and errors, and writes the platform, the plot and JSON", () => {
    const flags = ["-o", "c.xml", "--hosts", 12, "--speed", "2.5Gf", "--plot", "fit.svg", "--json", "fit.json"];
    const { code, stdout, read } = calibrate(["<a>.csv", ...flags], { "<a>.csv": data });
    expect(code).toBe(0);
    expect(stdout).toMatch(/^0 to 1,7\d\d +50 µs +25 MB\/s$/m);
    expect(stdout).toMatch(/and up +600 µs +118 MB\/s$/m);
    expect(stdout).toMatch(/cross-validated.*\n3 segments +0\.00% +0\.00% .*\nbest-fit single line .*\ndefault single/);
    expect(read("c.xml")).toContain('radical="0-11" speed="2.5Gf"');
    expect(XMLValidator.validate(read("fit.svg"))).toBe(true);
    expect(read("fit.svg")).toContain("&lt;a&gt;.csv");
    const { version, error, bestLine, defaultLine } = JSON.parse(read("fit.json"));
    expect(version).toBe(1);
    expect(error.mean).toBeLessThan(1e-6);
    expect(bestLine.error.mean).toBeLessThan(defaultLine.error.mean);
  });

  test("pools files, and takes no measurement file for the name of the JSON", () => {
    const roundTrips = points.map(({ size, time }) => `${size + 1} ${time * 2e3}`).join("\n");
    const args = ["--json", "data.csv", "more.txt", "--unit", "ms", "--round-trip", "--segments", 2];
    const { stdout, read } = calibrate(args, { "more.txt": roundTrips });
    const { sources, segments } = JSON.parse(stdout);
    expect(sources.map(({ measurements }) => measurements)).toEqual([points.length, points.length]);
    expect(segments).toHaveLength(2);
    expect(read("data.csv")).toBe(data);
  });

  test("says when the sizes are too small to show a bandwidth", () => {
    const { code, stderr } = calibrate(["small.csv"], { "small.csv": asCsv(points.slice(0, 10)) });
    expect([code, stderr]).toEqual([0, expect.stringContaining("measure larger messages")]);
  });

  test.each([
    [["few.csv"], /few.csv:4: too few sizes/],
    [["absent.csv"], /absent.csv: cannot read/],
    [["data.csv", "--segments", 30], /30 segments needs 60 sizes/],
    [["data.csv", "--hosts", 1], /whole number from 2/],
    [["data.csv", "--unit", "hours"], /s, ms, us or ns/],
    [["data.csv", "--between", "a,b"], /go together/],
    [["data.csv", "--plot", "./data.csv"], /would replace/],
    [["data.csv", "--plot", "no/fit.svg"], /no such file or folder/],
  ])("refuses %j and writes nothing", (args, message) => {
    const { code, stderr, folder, read } = calibrate([...args, "-o", "c.xml"], {
      "few.csv": asCsv(points.slice(0, 3)),
    });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(existsSync(path.join(folder, "c.xml"))).toBe(false);
    expect(read("data.csv")).toBe(data);
  });
});
