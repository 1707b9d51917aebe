import { existsSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Settings } from "../src/config/table.ts";
import { InputError } from "../src/support/errors.ts";
import type { Place, TransformOptions } from "./program.ts";

/** The file is looked for from the working folder, then from the program's. Failing that, it is the end of a path. */
function parseSample(text: string, program: string): Place | "auto" {
  if (text === "auto") return text;
  const [, name, line] = /^(.+):([1-9]\d*)$/.exec(text) ?? [];
  if (!name) {
    throw new InputError(`-sample takes FILE:LINE or auto, not "${text}"`, {
      fix: `For the loop at line 42, write -sample ${path.basename(program)}:42`,
    });
  }
  const isFile = (file: string): boolean => existsSync(file) && statSync(file).isFile();
  const found = [name, path.resolve(path.dirname(program), name)].find(isFile);
  return { file: found ? realpathSync(found) : path.normalize(name), line: Number(line) };
}

/** What the settings and the values of -sample ask of the transformer. */
export function transformOptions(program: string, settings: Settings, samples: readonly string[]): TransformOptions {
  const places = samples.map((text) => parseSample(text, program));
  return {
    sharedModules: settings["smpi/shared-modules"],
    samples: settings["smpi/sampling"] ? places : [],
    foldAbove: settings["smpi/shared-malloc"] ? settings["smpi/auto-shared-malloc-thresh"] : 0,
  };
}
