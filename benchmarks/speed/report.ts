// What -report costs with 1,024 ranks, and how quick its page is. usage: npx tsx benchmarks/speed/report.ts
import { statSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { launchChromium, NO_CHROMIUM, REPORT_READY } from "../../scripts/chromium.ts";
import { formatBytes, formatSeconds, formatTable } from "../../src/support/format.ts";
import { fastest, UNTIMED } from "../measure.ts";
import { folder, simulateTraffic, type Traffic } from "./traffic.ts";

const RUNS = 2;
const ZOOM_KEYS = "++++]]]]++++[[[[--------";
const file: string = path.join(folder, "run.html");

/** A million messages each, but for the last, whose three million show what grows with the run. */
const RUNS_TO_REPORT: readonly Traffic[] = [
  { pattern: "ring", network: "crossbar", ranks: 1024, bytes: 8000, rounds: 1000, flops: 2e5 },
  { pattern: "allreduce", network: "crossbar", ranks: 1024, bytes: 8, rounds: 100, flops: 2e4 },
  { pattern: "alltoall", network: "crossbar", ranks: 1024, bytes: 8, rounds: 1, flops: 0 },
  { pattern: "ring", network: "crossbar", ranks: 1024, bytes: 8000, rounds: 3000, flops: 2e5 },
];

/** Runs in the page: the milliseconds from a key to the end of the frame that shows its effect. */
const PRESS = `async (key) => {
  const start = performance.now();
  document.getElementById("lanes").dispatchEvent(new KeyboardEvent("keydown", { key }));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}`;

async function pageTimes(browser: Browser): Promise<string[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const start = performance.now();
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector(REPORT_READY);
  const load = performance.now() - start;
  const zooms: number[] = [];
  for (const key of ZOOM_KEYS) zooms.push(await page.evaluate(`(${PRESS})("${key}")`));
  await page.close();
  zooms.sort((a, b) => a - b);
  return [load, zooms[zooms.length >> 1], Math.max(...zooms)].map((milliseconds) => formatSeconds(milliseconds / 1000));
}

const browser: Browser | undefined = await launchChromium();
if (!browser) console.error(`The page is not timed: ${NO_CHROMIUM}.`);
const rows: string[][] = [];
for (const traffic of RUNS_TO_REPORT) {
  const [plain, reported] = [UNTIMED, [...UNTIMED, "-report", file]].map((flags) =>
    fastest(RUNS, () => simulateTraffic(traffic, flags)),
  );
  rows.push([
    `${traffic.pattern} × ${traffic.rounds}`,
    formatSeconds(plain.wallSeconds),
    (reported.wallSeconds / plain.wallSeconds).toFixed(1),
    formatBytes(reported.peakBytes - plain.peakBytes),
    formatBytes(statSync(file).size),
    ...(browser ? await pageTimes(browser) : []),
  ]);
}
await browser?.close();
console.log(
  formatTable([["run", "alone", "time ratio", "extra memory", "page", "load", "median zoom", "worst zoom"], ...rows]),
);
