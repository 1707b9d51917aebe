import { statSync } from "node:fs";
import path from "node:path";
import { type Fingerprints, fingerprint } from "../../../transform/fingerprint.ts";
import { transformOptions } from "../../../transform/injection-options.ts";
import { loadProgram } from "../../../transform/load-program.ts";
import type { Settings } from "../../config/table.ts";
import { platformFile } from "../../platform/load.ts";
import { digest } from "../../support/digest.ts";
import type { Request } from "../request.ts";
import { choiceNames, isSetting, type Scenario } from "../scenario.ts";

const DIGEST_LENGTH = 12;
const MODULE_FILE: RegExp = /\.[cm]?[jt]s$/i;

function isFile(file: string): boolean {
  return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

/** The file that a choice names: a platform, a hostfile or a collective algorithm. */
function fileBehind(name: string, value: string): string | undefined {
  if (name === "platform") return platformFile(value);
  return name === "hostfile" || (isSetting(name) && MODULE_FILE.test(value)) ? value : undefined;
}

function stamp(name: string, contents: readonly string[]): string {
  return `${name}:${digest(contents.join()).slice(0, DIGEST_LENGTH)}`;
}

/** What the files behind a sweep held when it began. Rows carry stamps of that, which no path or date affects. */
export class Inputs {
  /** By absolute path. */
  readonly files: Fingerprints = {};
  private readonly program: string;
  private readonly programStamp: string;
  /** By "name:value" of a choice. */
  private readonly stamps: Map<string, string> = new Map();

  static async read(request: Request, settings: Settings): Promise<Inputs> {
    const { file, map } = await loadProgram(request.program, transformOptions(request.program, settings, []));
    const own = map.sources.filter((source) => path.isAbsolute(source) && !source.includes("/node_modules/"));
    return new Inputs(request, [...new Set([file, ...own.filter(isFile).sort()])]);
  }

  private constructor({ program, axes }: Request, sources: readonly string[]) {
    this.program = program;
    const [entry, ...imported] = sources.map((file) => this.note(file));
    this.programStamp = stamp("program", [entry, ...imported.sort()]);
    for (const [name, values] of axes) {
      for (const value of values) {
        const file = fileBehind(name, value);
        if (file !== undefined) this.stamps.set(`${name}:${value}`, stamp(name, [this.note(file)]));
      }
    }
  }

  /** "program:3fa4c1d09b2e platform:77e0a1b2c3d4". */
  stampsOf(scenario: Scenario): string {
    return this.expected(scenario)
      .map(([, each]) => each)
      .join(" ");
  }

  /** The program, or a file that this sweep uses too, if a row's stamps come from other content. */
  changedSince(scenario: Scenario, stamps: string): string | undefined {
    return this.expected(scenario).find(([, each]) => !stamps.split(" ").includes(each))?.[0];
  }

  private expected(scenario: Scenario): [file: string, stamp: string][] {
    const chosen = choiceNames([scenario]).flatMap((name): [string, string][] => {
      const value = scenario.choices[name];
      const known = this.stamps.get(`${name}:${value}`);
      return known === undefined ? [] : [[value, known]];
    });
    return [[this.program, this.programStamp], ...chosen];
  }

  private note(file: string): string {
    const absolute = path.resolve(file);
    this.files[absolute] = fingerprint(absolute);
    return this.files[absolute];
  }
}
