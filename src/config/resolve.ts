import type { PlatformSetting } from "../platform/platform.ts";
import { InputError, type Notify } from "../support/errors.ts";
import { formatTable } from "../support/format.ts";
import { didYouMean } from "../support/suggest.ts";
import { foreignSettings, isForeignSetting } from "./foreign.ts";
import { SETTINGS, type Setting, type SettingName, type Settings } from "./table.ts";

/** A setting as it was written: in a platform, or, with no file, on the command line. */
export type WrittenSetting = PlatformSetting;

const ENTRIES = Object.entries(SETTINGS) as [SettingName, Setting<unknown>][];

/** Older SimGrid files spell names with underscores. */
function spelling(name: string): string {
  return name.trim().replaceAll("_", "-");
}

const BY_SPELLING: ReadonlyMap<string, SettingName> = new Map(
  ENTRIES.flatMap(([name, { aliases }]) => [name, ...aliases].map((alias) => [spelling(alias), name] as const)),
);

/** A setting's main name, whichever of its names and spellings was written. */
export function mainName(written: string): SettingName | undefined {
  return BY_SPELLING.get(spelling(written));
}

/** Reads what follows `--cfg=`: NAME:VALUE, or several of them with spaces between, as SimGrid allows. */
export function parseCfg(text: string): WrittenSetting[] {
  return text.split(/\s+(?=[A-Za-z][\w-]*\/[\w/-]+:)/).map((item) => {
    const colon = item.indexOf(":");
    if (colon > 0) return { name: item.slice(0, colon), value: item.slice(colon + 1) };
    const example = item.includes("=") ? item.replace("=", ":") : "network/model:CM02";
    throw new InputError(`--cfg=${item} gives no value`, { fix: `Write --cfg=NAME:VALUE, as in --cfg=${example}.` });
  });
}

/** Of two values for one setting, the later wins. */
export function resolveSettings(written: readonly WrittenSetting[], notify: Notify): Settings {
  const chosen = new Map<SettingName, WrittenSetting>();
  for (const item of written) {
    const name = mainName(item.name);
    if (name) chosen.set(name, item);
    else if (isForeignSetting(item.name) || isForeignSetting(spelling(item.name))) {
      notify(`SimGrid's setting ${item.name} has no meaning here, and is ignored`);
    } else throw unknownSetting(item);
  }
  const values = ENTRIES.map(([name, setting]) => {
    const item = chosen.get(name);
    const text = item?.value.trim() ?? setting.default;
    return [name, text === undefined ? undefined : setting.kind.parse(text, item?.name ?? name, item)];
  });
  return Object.fromEntries(values) as Settings;
}

function unknownSetting({ name, file, line }: WrittenSetting): InputError {
  const names = [...ENTRIES.flatMap(([known, { aliases }]) => [known, ...aliases]), ...foreignSettings()];
  const fix = `${didYouMean(name, names) ?? ""} smpirun -help-cfg lists the settings.`.trim();
  return new InputError(`unknown setting "${name}"`, { file, line, fix });
}

export function describeSettings(): string {
  const describe = ([name, { kind, help, aliases, default: text }]: [SettingName, Setting<unknown>]): string => {
    const facts = [
      ["takes", kind.unit],
      ...(text ? [["default", text]] : []),
      ...aliases.map((alias) => ["also", alias]),
    ];
    return `${name}\n  ${help}.\n${formatTable(facts, "    ")}`;
  };
  const intro = "Give a setting as --cfg=NAME:VALUE, or in a platform's <config>. The command line wins.";
  return [intro, ...ENTRIES.map(describe)].join("\n\n");
}
