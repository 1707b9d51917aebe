import { existsSync } from "node:fs";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const NO_CHROMIUM = "no Chromium is on the PATH";
/** Matches once a report's script has drawn everything. */
export const REPORT_READY = "body.ready";

/** A headless browser; undefined where none is on the PATH. */
export async function launchChromium(): Promise<Browser | undefined> {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const executablePath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  return executablePath === undefined ? undefined : chromium.launch({ executablePath, args: FLAGS });
}
