import { packageFile } from "./package-files.ts";

/** The file behind each of the package's import names in this installation, wherever the importing file lies. */
export const PUBLIC_MODULES: ReadonlyMap<string, string> = new Map([
  ["smpi", packageFile("dist", "index.js")],
  ["smpi/platform", packageFile("dist", "platform.js")],
  ["smpi/collectives", packageFile("dist", "collectives.js")],
]);
