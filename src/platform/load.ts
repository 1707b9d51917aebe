import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { InputError, type Notify } from "../support/errors.ts";
import { packageFile } from "../support/package-files.ts";
import { didYouMean } from "../support/suggest.ts";
import type { RootBuilder } from "./builder/root.ts";
import type { Network } from "./network.ts";

const MODULE_FILE: RegExp = /\.[cm]?[jt]s$/i;

/** The names of the platforms that come with the package. */
export function readyPlatforms(): string[] {
  return readdirSync(packageFile("platforms"))
    .filter((file) => file.endsWith(".xml"))
    .map((file) => path.basename(file, ".xml"))
    .sort();
}

/** The file behind what the user named: their own if there is one, or else a ready platform. */
export function platformFile(nameOrFile: string): string {
  const isBareName = /^[\w-]+$/.test(nameOrFile);
  if (!isBareName || (existsSync(nameOrFile) && !statSync(nameOrFile).isDirectory())) return nameOrFile;
  const ready = readyPlatforms();
  if (ready.includes(nameOrFile)) return packageFile("platforms", `${nameOrFile}.xml`);
  const guess = didYouMean(nameOrFile, [
    ...[".xml", ".ts"].map((ending) => nameOrFile + ending).filter(existsSync),
    ...ready,
  ]);
  throw new InputError(`"${nameOrFile}" is neither a file nor a ready platform`, {
    fix: [guess, `The ready ones are ${ready.join(", ")}.`].filter(Boolean).join(" "),
  });
}

/** Loads a SimGrid XML file, a module that uses `smpi/platform`, or a ready platform. */
export async function loadPlatform(nameOrFile: string, notify: Notify): Promise<Network> {
  const file = platformFile(nameOrFile);
  if (MODULE_FILE.test(file)) return loadModule(file);
  const { readXmlPlatform } = await import("./xml/read.ts");
  return Object.assign(readXmlPlatform(file, notify), { name: nameOrFile });
}

async function loadModule(file: string): Promise<Network> {
  const { importUserModule } = await import("../support/import-user-module.ts");
  const builder = (await importUserModule(file)).default as Partial<RootBuilder> | undefined;
  if (typeof builder?.build === "function") return builder.build(file);
  throw new InputError("this module's default export is not a platform", {
    file,
    fix: 'Import { platform } from "smpi/platform", declare hosts on platform(), and export that as the default.',
  });
}
