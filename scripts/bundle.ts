import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const SOURCE_FOLDERS = ["src", "transform", "collectives", "calibration"];

const PUBLIC_ENTRIES: Record<string, string> = {
  index: "src/index.ts",
  platform: "src/platform/index.ts",
  collectives: "collectives/index.ts",
  smpi: "src/cli/smpi.ts",
  smpirun: "src/cli/smpirun.ts",
};

/** A source file `NAME.entry.ts` becomes `dist/NAME.js`, for code that a thread or process loads by path. */
function privateEntries(): Record<string, string> {
  const files = readdirSync(".")
    .filter((folder) => SOURCE_FOLDERS.includes(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => path.join(folder, String(file))))
    .filter((file) => file.endsWith(".entry.ts"));
  return Object.fromEntries(files.map((file) => [path.basename(file, ".entry.ts"), file]));
}

function removeOldBundles(): void {
  if (!readdirSync(".").includes("dist")) return;
  for (const file of readdirSync("dist")) if (file !== "types") rmSync(path.join("dist", file), { recursive: true });
}

/** The script and the style sheet that every report carries within it. */
async function bundleReportPage(): Promise<void> {
  await build({
    entryPoints: { "report-page": "src/report/page/main.ts", "report-style": "src/report/page/style.css" },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    logLevel: "warning",
  });
}

/** Compiles the package to a few flat files in `dist/`: Node pays for every file that it loads. */
export async function bundle(): Promise<void> {
  removeOldBundles();
  await build({
    entryPoints: { ...PUBLIC_ENTRIES, ...privateEntries() },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    logLevel: "warning",
  });
  await bundleReportPage();
}
