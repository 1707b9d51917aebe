// Takes the picture of a report that the README shows. usage: npm run build && npx tsx scripts/report-figure.ts
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { measureOurs, scratchFolder, UNTIMED } from "../benchmarks/measure.ts";
import { packageFile } from "../src/support/package-files.ts";
import { launchChromium, NO_CHROMIUM, REPORT_READY } from "./chromium.ts";

const figures: string = packageFile("docs", "figures");
const file: string = path.join(scratchFolder(), "run.html");
measureOurs("smpirun", ["-np", 12, ...UNTIMED, "-report", file, "stencil.ts"], figures);

const browser: Browser | undefined = await launchChromium();
if (!browser) throw new Error(NO_CHROMIUM);
const page: Page = await browser.newPage({ viewport: { width: 1200, height: 800 }, deviceScaleFactor: 1.2 });
await page.goto(pathToFileURL(file).href);
await page.waitForSelector(REPORT_READY);
const height: number = (await page.locator("#path").boundingBox())?.y ?? 0;
const clip = { x: 0, y: 0, width: 1200, height };
await page.screenshot({ path: path.join(figures, "report.png"), fullPage: true, clip });
await browser.close();
